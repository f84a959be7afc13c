import { InvalidInput } from '../schema/invalid-input';
import { encodingOf } from '../text/decode-text';

export interface EventText {
  payload: Uint8Array;
  /** Where it stands in the whole, such as `line 3`. */
  place: string;
}

/**
 * Cuts one event, a JSON array or NDJSON into single events. The pieces keep their bytes, so a
 * broken one can be stored as it came and does not harm its neighbours.
 */
export function splitEvents(bytes: Uint8Array, most = Infinity): EventText[] {
  const encoding = encodingOf(bytes);
  const utf8 = Buffer.from(
    encoding === 'utf-8'
      ? bytes
      : new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)),
  );
  // Latin-1 maps each byte to one character, and JSON's punctuation is the same in both.
  const text = utf8.toString('latin1').replace(/^\xEF\xBB\xBF/, '');
  const piece = (part: string, place: string): EventText => ({
    payload: Buffer.from(part, 'latin1'),
    place,
  });

  if (isJson(text)) {
    if (!text.trimStart().startsWith('[')) return [piece(text, 'line 1')];
    return arrayItems(text, most).map((item, index) => piece(item, `item ${index + 1}`));
  }

  // A document spread over several lines, but broken, is one fault and not one for each line.
  if (/^\s*(\[|\{[ \t]*[\r\n])/.test(text)) return [piece(text, 'line 1')];
  const pieces: EventText[] = [];
  let number = 0;
  for (const [, line = ''] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    if (line.trim()) checkCount(pieces.push(piece(line, `line ${number}`)), most);
    else checkCount(number / 10, most);
  }
  return pieces;
}

function checkCount(count: number, most: number): void {
  if (count > most)
    throw new InvalidInput([`it holds more than the limit of ${most} events: split it`]);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The source text of each item of a valid JSON array. */
function arrayItems(text: string, most: number): string[] {
  const items: string[] = [];
  let start = text.indexOf('[') + 1;
  let depth = 0;
  let inString = false;
  for (let index = start; depth >= 0; index++) {
    const character = text[index];
    if (inString) {
      if (character === '\\') index++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;

    if (depth < 0 || (depth === 0 && !inString && character === ',')) {
      checkCount(items.push(text.slice(start, index).trim()), most);
      start = index + 1;
    }
  }
  return items.filter((item) => item !== '');
}
