import { get } from 'node:http';
import { createInterface } from 'node:readline';

/** The positions that come over an SSE stream, once it is open. */
export function followIds(url: string, headers: Record<string, string> = {}) {
  return new Promise<{ status: number; ids: number[]; ended: Promise<unknown>; close: () => void }>(
    (resolve, reject) => {
      const request = get(url, { headers, agent: false }, (response) => {
        const ids: number[] = [];
        createInterface(response)
          .on('line', (line) => line.startsWith('id: ') && ids.push(Number(line.slice(4))))
          .on('error', () => undefined);
        const ended = new Promise((done) => response.on('close', done));
        resolve({ status: response.statusCode!, ids, ended, close: () => request.destroy() });
      }).on('error', reject);
    },
  );
}
