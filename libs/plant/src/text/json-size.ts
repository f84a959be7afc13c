import { InvalidInput } from '../schema/invalid-input';

const DEEPEST_NESTING = 64;
const MOST_VALUES = 5_000_000;

const [QUOTE, BACKSLASH, COMMA, NEWLINE] = [0x22, 0x5c, 0x2c, 0x0a];

/**
 * Refuses JSON that would cost far more to parse than its bytes suggest. Without `nesting` only
 * the number of values counts, for a batch whose events are then looked at one by one.
 */
export function checkJsonSize(text: string, { nesting = true } = {}): void {
  // Most events are too small to need the scan, which takes a third as long as parsing them.
  if (text.length <= MOST_VALUES && countOf('{', text) + countOf('[', text) <= DEEPEST_NESTING)
    return;
  let [depth, values, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (inString) {
      if (code === BACKSLASH) at++;
      // No JSON string spans lines, and a stray quote in YAML or NDJSON must not hide the rest.
      else if (code === QUOTE || code === NEWLINE) inString = false;
    } else if (code === QUOTE) inString = true;
    else if (code === COMMA) values++;
    // Square and curly brackets differ in this one bit.
    else if ((code | 0x20) === 0x7d) depth = Math.max(0, depth - 1);
    else if ((code | 0x20) === 0x7b) {
      values++;
      if (++depth > DEEPEST_NESTING && nesting)
        throw new InvalidInput([`it is nested deeper than the limit of ${DEEPEST_NESTING} levels`]);
    }
  }
  if (values > MOST_VALUES)
    throw new InvalidInput([`it holds more than the limit of ${MOST_VALUES} values: split it`]);
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
