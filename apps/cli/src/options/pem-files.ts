import { readInput } from '../input/read-input';

/** The texts of a broker's `--NAME-ca`, `--NAME-cert` and `--NAME-key`, if any is given. */
export function readPems(
  name: string,
  ca?: string,
  cert?: string,
  key?: string,
): { ca?: string; cert?: string; key?: string } | undefined {
  if (!cert !== !key) throw new Error(`--${name}-cert and --${name}-key go together`);
  const pem = (path?: string): string | undefined =>
    path ? readInput(path).toString() : undefined;
  return ca || cert ? { ca: pem(ca), cert: pem(cert), key: pem(key) } : undefined;
}
