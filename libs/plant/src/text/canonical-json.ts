const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;

/** JSON with sorted keys, so that equal data gives equal text. Stored fingerprints depend on every byte of it. */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Number.isFinite(value)) return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  let text = '';
  if (Array.isArray(value)) {
    for (const item of value) text += `${text && ','}${canonicalJson(item)}`;
    return `[${text}]`;
  }
  const parts = (
    value instanceof Map ? Object.fromEntries(value as Map<string, unknown>) : value
  ) as Record<string, unknown>;
  for (const key of Object.keys(parts).sort()) {
    const part = parts[key];
    if (part !== undefined) text += `${text && ','}${quote(key)}:${canonicalJson(part)}`;
  }
  return `{${text}}`;
}

/** As JSON.stringify, which takes longer to set itself up than to write a short string. */
function quote(text: string): string {
  return NEEDS_NO_ESCAPE.test(text) ? `"${text}"` : JSON.stringify(text);
}
