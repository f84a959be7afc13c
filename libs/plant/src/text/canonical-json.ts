/** JSON with sorted keys, so that equal data gives equal text. Stored fingerprints depend on every byte of it. */
export function canonicalJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join()}]`;
  const parts = (
    value instanceof Map ? Object.fromEntries(value as Map<string, unknown>) : value
  ) as Record<string, unknown>;
  let text = '';
  for (const key of Object.keys(parts).sort())
    if (parts[key] !== undefined) text += `,${JSON.stringify(key)}:${canonicalJson(parts[key])}`;
  return `{${text.slice(1)}}`;
}
