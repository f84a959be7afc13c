import { parse as parseYaml } from 'yaml';
import { InvalidInput } from '../schema/invalid-input';
import { parse } from '../schema/parse';
import { decodeText } from '../text/decode-text';
import { inconsistencies } from './consistency';
import { PlantDefinition } from './plant-definition';
import { sizeProblems } from './size-limits';

/** From this length on a file is machine-made, and the YAML parser would take seconds. */
const LARGE_DOCUMENT = 100_000;

/** Reads a plant file in YAML or JSON. Throws `InvalidInput`. */
export function readPlant(bytes: Uint8Array): PlantDefinition {
  return parsePlant(readDocument(bytes));
}

export function parsePlant(raw: unknown): PlantDefinition {
  const tooLarge = sizeProblems(raw);
  if (tooLarge.length > 0) throw new InvalidInput(tooLarge);
  const plant = parse(PlantDefinition, raw, { unknownKeys: 'refuse' });
  const problems = inconsistencies(plant);
  if (problems.length > 0) throw new InvalidInput(problems);
  return plant;
}

export function readDocument(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  if (text.trim() === '') throw new InvalidInput(['the file is empty']);
  if (text.length > LARGE_DOCUMENT) {
    try {
      return JSON.parse(text);
    } catch {
      // Then it is YAML, or the YAML parser will say where the fault is.
    }
  }
  try {
    // JSON is YAML, and this parser refuses a repeated key where JSON.parse drops one.
    return parseYaml(text.replace(/\r\n?/g, '\n'), {
      merge: true,
      stringKeys: true,
      logLevel: 'error',
    });
  } catch (error) {
    const [reason = ''] = (error as Error).message.split('\n');
    throw new InvalidInput([`not valid YAML or JSON: ${reason.replace(/:$/, '')}`]);
  }
}
