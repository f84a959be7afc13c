import { constants, gunzipSync } from 'node:zlib';

/**
 * A backup is gzipped lines of JSON: a header; for each table a heading and then its rows; and a seal.
 * It names no Postgres type and holds no SQL. The migrations in the header say what the tables mean.
 */
export const FORMAT = 1;

export interface Header {
  shiftloopBackup: number;
  release: string;
  takenAt: string;
  migrations: string[];
}

export interface Heading {
  table: string;
  columns: string[];
  /** By column, the last number that its sequence gave out. */
  sequences: Record<string, string>;
}

/** Each value as Postgres writes it in text. */
export type Row = (string | null)[];

export interface Seal {
  /** Of all lines before this one. */
  sha256: string;
}

export interface BackupSummary {
  takenAt: string;
  /** By table. */
  rows: Record<string, number>;
}

/** So many of a file's first bytes tell whether it is a backup. */
export const HEAD_BYTES = 512;

export function isGzipped(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isBackup(head: Buffer): boolean {
  try {
    const text = isGzipped(head) ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head;
    return text.toString('latin1').startsWith('{"shiftloopBackup":');
  } catch {
    return false;
  }
}
