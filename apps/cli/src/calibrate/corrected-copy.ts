import { InvalidInput, parsePlant, show } from '@shiftloop/plant';
import { corrected, correctionsTo, type Finding } from '@shiftloop/simulation';
import { rewritePlant } from '@shiftloop/tables';
import { isJSON } from 'class-validator';

import { naming } from '../input/read-input';
import { isAmong, writeOutput } from '../output/write-output';

/** A plant file as text, and as the data in it. */
export interface Source {
  text: string;
  file: unknown;
}

/** Before the log is read, so that a slip costs no time. */
export function checkDestination(path: string, inputs: string[]): void {
  if (!/\.(ya?ml|json)$/i.test(path))
    throw new InvalidInput([`--out must end in .yaml, .yml or .json, not ${show(path)}`]);
  if (isAmong(path, inputs))
    throw new InvalidInput([`--out would overwrite the input ${path}: give the copy another name`]);
}

export function writeCopy(path: string, source: Source, findings: Finding[]): void {
  const file = corrected(source.file, correctionsTo(source.file, findings));
  const text = naming(`${path} was not written`, () => {
    parsePlant(file);
    // JSON is YAML too, but has no comments to keep and would stay in its brackets.
    return rewritePlant(isJSON(source.text) ? '' : source.text, file, /\.json$/i.test(path));
  });
  writeOutput(path, text);
}
