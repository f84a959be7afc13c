import { useEffect, useState } from 'preact/hooks';
import { BASE } from './client';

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
      source = new EventSource(`${BASE}/v1/plants/${encodeURIComponent(plant)}/stream`);
      source.onopen = advance;
      source.onmessage = () => (gathering ??= setTimeout(advance, GATHER_MS));
      // Left to itself, a browser gives up for good after one answer that is an error.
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
