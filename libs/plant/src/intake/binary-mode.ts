import type { RawEvent } from './incoming';

/**
 * The CloudEvents attributes in a message's headers (`ce-` over HTTP, `ce_` on Kafka), or
 * undefined if the message is not in binary mode.
 */
export function binaryAttributes(
  headers: [string, string][],
  prefix: string,
): RawEvent['attributes'] {
  if (headers.length === 0) return undefined;
  const named = headers.map(([name, value]) => [name.toLowerCase(), value] as const);
  if (isStructured(named.find(([name]) => name === 'content-type')?.[1])) return undefined;
  const attributes = named
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, value]) => [name.slice(prefix.length), value] as const);
  return attributes.length > 0 ? Object.fromEntries(attributes) : undefined;
}

/** Such a message may repeat its attributes as headers, and is still not in binary mode. */
export function isStructured(contentType = ''): boolean {
  return contentType.toLowerCase().startsWith('application/cloudevents');
}
