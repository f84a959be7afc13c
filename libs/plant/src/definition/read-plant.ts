import { parse as parseYaml } from 'yaml';
import { InvalidInput } from '../schema/invalid-input';
import { parse } from '../schema/parse';
import { decodeText } from '../text/decode-text';
import { inconsistencies } from './consistency';
import { PlantDefinition } from './plant-definition';

/** Reads a plant file in YAML or JSON. Throws `InvalidInput`. */
export function readPlant(bytes: Uint8Array): PlantDefinition {
  return parsePlant(parseDocument(decodeText(bytes)));
}

export function parsePlant(raw: unknown): PlantDefinition {
  const plant = parse(PlantDefinition, raw, { unknownKeys: 'refuse' });
  const problems = inconsistencies(plant);
  if (problems.length > 0) throw new InvalidInput(problems);
  return plant;
}

function parseDocument(text: string): unknown {
  if (text.trim() === '') throw new InvalidInput(['the plant file is empty']);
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
