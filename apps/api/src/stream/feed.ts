import { EventEmitter, once } from 'node:events';
import { viewEvent } from '@shiftloop/plant';
import type { LogTail } from '@shiftloop/store';

/** The SSE messages of the events after one position, up to another. */
export interface Chunk {
  bytes: Buffer;
  position: number;
}

const CACHED_CHUNKS = 8;

/** One plant's log for all who follow it. Those at the same position share one read and one buffer. */
export class Feed {
  followers = 0;
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private readonly chunks = new Map<number, Promise<Chunk>>();

  constructor(
    private readonly tail: LogTail,
    private readonly plant: string,
    private head: number,
  ) {}

  moveTo(head: number): void {
    if (head <= this.head) return;
    this.head = head;
    this.changes.emit('moved');
  }

  async after(position: number, signal: AbortSignal): Promise<Chunk> {
    while (this.head <= position) await once(this.changes, 'moved', { signal });
    let chunk = this.chunks.get(position);
    if (!chunk) {
      this.chunks.set(position, (chunk = this.read(position)));
      chunk.catch(() => this.chunks.delete(position));
      if (this.chunks.size > CACHED_CHUNKS) this.chunks.delete(this.chunks.keys().next().value!);
    }
    return chunk;
  }

  private async read(position: number): Promise<Chunk> {
    const events = await this.tail.after(this.plant, position);
    // A cached chunk may still hold the name.
    if (events.some(({ type }) => type === 'worker.erased')) this.chunks.clear();
    const messages = events.map(
      (event) => `id: ${event.position}\ndata: ${JSON.stringify(viewEvent(this.plant, event))}\n\n`,
    );
    return { bytes: Buffer.from(messages.join('')), position: events.at(-1)!.position };
  }
}
