import { checkJsonSize, InvalidInput } from '@shiftloop/plant';
import readExcelFile from 'read-excel-file/node';
import { type Decoding, decodeFile, unpack, withoutEndMark } from './decode-file';
import { readDelimited } from './read-delimited';
import { type Sheet, sheetOf } from './sheet';
import { checkTableSize, checkWorkbookSize, MOST_ROWS } from './table-size';

/** CSV, TSV, xlsx, JSON or NDJSON, gzipped or not. The content decides, never the name. */
export async function readSheets(
  file: Buffer,
  options: Decoding & { separator?: string },
): Promise<Sheet[]> {
  const bytes = unpack(file);
  const magic = bytes.subarray(0, 4).toString('hex');
  if (magic === '504b0304') return readWorkbook(bytes);
  if (magic === 'd0cf11e0')
    throw new InvalidInput(['it is an old .xls file, or has a password: save it as .xlsx or CSV']);
  const text = withoutEndMark(decodeFile(bytes, options));
  if (text.trim() === '') throw new InvalidInput(['the file is empty']);
  if (!/^\s*(\{|\[\s*[[{\]])/.test(text)) return [readDelimited(text, options.separator)];
  checkJsonSize(text);
  return [readJson(text)];
}

async function readWorkbook(bytes: Buffer): Promise<Sheet[]> {
  try {
    await checkWorkbookSize(bytes);
    return (await readExcelFile(bytes)).map(({ sheet, data }) => sheetOf(data, { name: sheet }));
  } catch (error) {
    if (error instanceof InvalidInput) throw error;
    throw new InvalidInput([`it is no readable .xlsx file: ${(error as Error).message}`]);
  }
}

function readJson(text: string): Sheet {
  const records = recordsOf(text);
  if (records.every(Array.isArray))
    return sheetOf(records as unknown[][], { usualDecimal: 'point' });
  const stray = records.findIndex((record) => typeof record !== 'object' || record === null);
  if (stray >= 0) throw new InvalidInput([`row ${stray + 1} is not a JSON object`]);
  const maps = records.map((record) => new Map(Object.entries(record as object)));
  const keys = [...new Set(maps.flatMap((map) => [...map.keys()]))];
  checkTableSize(maps.length, maps.length * keys.length);
  return sheetOf(
    [keys, ...maps.map((map) => keys.map((key): unknown => map.get(key)))],
    { usualDecimal: 'point' },
    (index) => index,
  );
}

function recordsOf(text: string): unknown[] {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    if (!/^\s*\{.*\}\s*[\r\n]/.test(text))
      throw new InvalidInput([`not valid JSON: ${(error as Error).message}`]);
    return linesOf(text);
  }
  if (Array.isArray(document)) return document;
  // An API's answer wraps its rows, as in { "data": [...] }.
  const lists = Object.values(document as object).filter(Array.isArray);
  return lists.length === 1 ? lists[0]! : [document];
}

function linesOf(text: string): unknown[] {
  const problems: string[] = [];
  const lines = text.split(/\r\n?|\n/, MOST_ROWS + 1);
  checkTableSize(lines.length, 0);
  const records = lines.flatMap((line, index): unknown[] => {
    try {
      return line.trim() ? [JSON.parse(line)] : [];
    } catch (error) {
      problems.push(`line ${index + 1} is not valid JSON: ${(error as Error).message}`);
      return [];
    }
  });
  if (problems.length > 0) throw new InvalidInput(problems);
  return records;
}
