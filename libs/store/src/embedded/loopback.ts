import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server } from 'node:net';

/** Listens on a port of the system's choice, and hangs up on whoever calls. */
export async function occupyPort(): Promise<{ port: number; listener: Server }> {
  const listener = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return { port: (listener.address() as AddressInfo).port, listener: listener.unref() };
}

export async function freePort(): Promise<number> {
  const { port, listener } = await occupyPort();
  await once(listener.close(), 'close');
  return port;
}

/** The system answers for a process that is paused or busy, until its queue of callers is full. */
export function isOccupied(port: number): Promise<boolean> {
  const socket = connect({ port, host: '127.0.0.1', timeout: 1000 });
  return new Promise<boolean>((resolve) =>
    socket
      .on('connect', () => resolve(true))
      .on('timeout', () => resolve(true))
      .on('error', ({ code }: NodeJS.ErrnoException) => resolve(code !== 'ECONNREFUSED')),
  ).finally(() => socket.destroy());
}
