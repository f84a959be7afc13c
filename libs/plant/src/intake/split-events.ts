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
export function splitEvents(bytes: Uint8Array): EventText[] {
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
    return arrayItems(text).map((item, index) => piece(item, `item ${index + 1}`));
  }
  const lines = text.split(/\r\n?|\n/);
  // A document spread over several lines, but broken, is one fault and not one for each line.
  if (/^\s*(\[|\{[ \t]*[\r\n])/.test(text)) return [piece(text, 'line 1')];
  return lines.flatMap((line, index) => (line.trim() ? [piece(line, `line ${index + 1}`)] : []));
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
function arrayItems(text: string): string[] {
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
      items.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  return items.filter((item) => item !== '');
}
