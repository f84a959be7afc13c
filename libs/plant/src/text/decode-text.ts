import { InvalidInput } from '../schema/invalid-input';

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Bytes to text: UTF-8 or UTF-16, with or without a byte-order mark. Never guesses a code page. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return (encoding === 'utf-8' ? UTF8 : new TextDecoder(encoding, { fatal: true })).decode(bytes);
  } catch {
    const [readable = ''] = new TextDecoder(encoding).decode(bytes).split('\uFFFD', 1);
    const where = bytes.includes(0x0a) ? `line ${readable.split('\n').length}` : 'it';
    throw new InvalidInput([`${where} is not valid ${encoding.toUpperCase()}: save it as UTF-8`]);
  }
}

export function encodingOf({ 0: first, 1: second }: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // JSON and YAML begin with an ASCII character, which UTF-16 pads with a zero.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return 'utf-8';
}
