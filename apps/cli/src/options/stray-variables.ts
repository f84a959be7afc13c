import { didYouMean } from '@shiftloop/plant';
import type { Command } from 'commander';

/** A misspelt variable would leave its setting at the default, in silence. */
export function strayVariables(program: Command): string[] {
  const known = [
    'SHIFTLOOP_DEBUG',
    ...program.commands.flatMap(({ options }) => options.flatMap(({ envVar }) => envVar ?? [])),
  ];
  // Kubernetes adds variables that end like this for each service.
  const isOurs = (name: string): boolean =>
    /^SHIFTLOOP_(?!TEST_)/.test(name) && !/SERVICE_|PORT_\d/.test(name);
  return Object.keys(process.env)
    .filter((name) => isOurs(name) && !known.includes(name))
    .map((name) => `${name} is no setting, and is ignored${didYouMean(name, known)}`);
}
