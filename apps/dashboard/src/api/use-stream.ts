// The browser's own cannot send a header, and the key must not go into a URL.
import { EventSource } from 'eventsource';
import { useEffect, useState } from 'preact/hooks';
import { BASE } from './client';
import { fetchWithKey } from './key';

const GATHER_MS = 400;
const REOPEN_MS = 1000;

/** `version` rises after events and after each reconnection, so nothing needs to be resumed. */
export function useStream(plant: string): { version: number; isBroken: boolean } {
  const [stream, setStream] = useState({ version: 0, isBroken: false });
  useEffect(() => {
    let source: EventSource;
    let gathering: number | undefined;
    let reopening: number | undefined;
    const advance = (): void => {
      gathering = undefined;
      setStream(({ version }) => ({
        version: version + 1,
        isBroken: source.readyState !== EventSource.OPEN,
      }));
    };
    const open = (): void => {
      source = new EventSource(`${BASE}/v1/plants/${encodeURIComponent(plant)}/stream`, {
        fetch: (url, init) => fetchWithKey(new Request(url, init)),
      });
      source.onopen = advance;
      source.onmessage = () => (gathering ??= setTimeout(advance, GATHER_MS));
      // Left to itself, it gives up for good after one answer that is an error.
      source.onerror = () => {
        source.close();
        setStream((before) => ({ ...before, isBroken: true }));
        reopening = setTimeout(open, REOPEN_MS);
      };
    };
    open();
    return () => {
      source.close();
      [gathering, reopening].forEach(clearTimeout);
    };
  }, [plant]);
  return stream;
}
