import { dirname, join, resolve } from 'node:path';
import { didYouMean, InvalidInput, parse, show } from '@shiftloop/plant';
import {
  publishedScenarios,
  type Scenario,
  SCENARIO_FAMILIES,
  ScenarioFile,
  scenarioOf,
} from '@shiftloop/simulation';
import { naming, readDocumentFile, readPlantFile } from '../input/read-input';
import { PACKAGE_ROOT } from '../package';

export const BATCH_FAMILIES = ['one-unit', 'two-unit'];

/** `names` are scenarios, families of them, or `all`. They come from the file if there is one. */
export function chooseScenarios(file: string | undefined, names: string[] | undefined): Scenario[] {
  const shipped = (file === undefined ? BATCH_FAMILIES : []).map(
    (name) =>
      [name, readScenarioFile(join(PACKAGE_ROOT, 'examples', name, 'scenarios.yaml'))] as const,
  );
  const known =
    file === undefined
      ? [...publishedScenarios(), ...shipped.flatMap(([, scenarios]) => scenarios)]
      : readScenarioFile(file);
  const ids = known.map(({ id }) => id);
  const groups = new Map([
    ...(file === undefined ? SCENARIO_FAMILIES : []),
    ...shipped.map(([name, scenarios]): [string, string[]] => [
      name,
      scenarios.map(({ id }) => id),
    ]),
    ['workforce', [...SCENARIO_FAMILIES.values()].flat().filter((id) => ids.includes(id))],
    ['all', ids],
    ...ids.map((id): [string, string[]] => [id, [id]]),
  ]);
  const chosen = (names ?? [file === undefined ? 'core' : 'all']).flatMap((name) => {
    const advice = didYouMean(name, [...groups.keys()]) || '. --list shows them all';
    if (!groups.has(name)) throw new InvalidInput([`unknown scenario ${show(name)}${advice}`]);
    return groups.get(name)!;
  });
  return [...new Set(chosen)].map((id) => known[ids.indexOf(id)]!);
}

function readScenarioFile(path: string): Scenario[] {
  const { plant, scenarios } = readDocumentFile(path, (document) =>
    parse(ScenarioFile, document, { unknownKeys: 'refuse' }),
  );
  const repeated = scenarios.find(
    ({ id }, index) => scenarios.findIndex((other) => other.id === id) < index,
  );
  if (repeated)
    throw new InvalidInput([`${path}: scenarios has the id ${show(repeated.id)} more than once`]);
  const definition = readPlantFile(resolve(dirname(path), plant));
  return naming(path, () => scenarios.map((scenario) => scenarioOf(definition, scenario)));
}
