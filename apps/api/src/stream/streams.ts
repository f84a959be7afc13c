import { HttpException, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { ensure } from '@shiftloop/plant';
import { LogTail, Poller } from '@shiftloop/store';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { Caller } from '../access/caller';
import { Feed } from './feed';

/** One query covers all streams. Unlike NOTIFY, it costs writers nothing and outlives any connection. */
const POLL_MS = 50;
const HEARTBEAT_MS = 10_000;
const RETRY_MS = 1000;
const MOST_STREAMS = 1000;

/** The open SSE streams. Each has its own position in the log, and nothing is queued for a slow one. */
@Injectable()
export class Streams implements OnModuleDestroy {
  private readonly feeds = new Map<string, Feed>();
  private readonly responses = new Set<ServerResponse>();
  private poller?: Poller;
  private isStopping = false;

  constructor(private readonly tail: LogTail) {}

  onModuleDestroy(): void {
    this.isStopping = true;
    void this.poller?.stop();
    for (const response of this.responses) response.destroy();
  }

  requireRoom(): void {
    if (this.responses.size >= MOST_STREAMS)
      throw new HttpException(`the limit of ${MOST_STREAMS} open streams is reached`, 429);
  }

  /** Ends when the client leaves, its key is revoked or a read fails. A client then resumes from its last id. */
  async follow(
    plant: string,
    { after, head }: { after: number; head: number },
    response: ServerResponse,
    caller: Caller,
  ): Promise<void> {
    if (this.isStopping || response.destroyed) return void response.destroy();
    const feed = ensure(this.feeds, plant, () => new Feed(this.tail, plant, head));
    const closed = new AbortController();
    response.once('close', () => closed.abort());
    this.responses.add(response);
    feed.followers++;
    this.poller ??= new Poller('Streams', POLL_MS, () => this.moveFeeds());

    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    response.write(`: open\nretry: ${RETRY_MS}\n\n`);
    const beat = async (): Promise<void> => {
      if (!(await caller.isStillAdmitted())) response.destroy();
      else if (!response.writableNeedDrain) response.write(': heartbeat\n\n');
    };
    const heartbeat = setInterval(() => void beat(), HEARTBEAT_MS);
    try {
      for (let position = after; !closed.signal.aborted;) {
        const chunk = await feed.after(position, closed.signal);
        if (!(await caller.isStillAdmitted())) return void response.destroy();
        position = chunk.position;
        if (!response.write(chunk.bytes)) await once(response, 'drain', { signal: closed.signal });
      }
    } catch {
      response.destroy();
    } finally {
      clearInterval(heartbeat);
      this.responses.delete(response);
      if (--feed.followers === 0) this.feeds.delete(plant);
    }
  }

  private async moveFeeds(): Promise<boolean> {
    if (this.feeds.size === 0) return false;
    for (const [plant, head] of await this.tail.heads([...this.feeds.keys()]))
      this.feeds.get(plant)?.moveTo(head);
    return false;
  }
}
