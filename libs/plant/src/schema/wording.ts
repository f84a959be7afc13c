import { closest, distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 80;

/** A user's value as it may appear in a message: escaped and short. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}

/** The known word that `word` is most likely a misspelling of. */
export function nearest(word: string, known: readonly string[], edits: number): string | undefined {
  if (known.length === 0 || word.length > LONGEST_QUOTE) return undefined;
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const plainKnown = known.map(plain);
  const best = closest(plain(word), plainKnown);
  return distance(plain(word), best) <= edits ? known[plainKnown.indexOf(best)] : undefined;
}

export function didYouMean(word: unknown, known: readonly string[]): string {
  if (typeof word !== 'string') return '';
  const match = nearest(word, known, Math.max(2, word.length / 2));
  return match === undefined ? '' : `. Did you mean ${show(match)}?`;
}
