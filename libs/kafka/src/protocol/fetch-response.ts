import Decoder from 'kafkajs/src/protocol/decoder';
import { type Message, RecordBatch } from './record-batch';

/** Once a response has used up either, its other batches are left to be fetched again. */
export class Budget {
  private deadline?: number;

  /** No heartbeat goes out while a response is decoded, whatever makes that slow. */
  constructor(
    private unpackedBytes = 16 * 2 ** 20,
    private readonly milliseconds = 250,
  ) {}

  get isSpent(): boolean {
    return this.unpackedBytes <= 0 || performance.now() >= (this.deadline ?? Infinity);
  }

  spend(bytes: number): void {
    this.unpackedBytes -= bytes;
    this.deadline ??= performance.now() + this.milliseconds;
  }
}

/** Damage on the way is gone when the batch is fetched again, and damage on the disk is not. */
const damageSeen = new Set<string>();

interface AbortedTransaction {
  producerId: string;
  firstOffset: number;
}

/**
 * Version 11 of the Fetch response, in place of the decoder of kafkajs 2.2.4. That one lets aborted
 * records through when transactions interleave, overflows the stack on a large batch, unpacks
 * without limit, verifies no checksum, and stops for good at a batch that it cannot read.
 */
export function decodeFetchResponse(bytes: Buffer): Promise<object> {
  const decoder = new Decoder(bytes);
  const budget = new Budget();
  const partition = (): object => {
    const head = {
      partition: decoder.readInt32(),
      errorCode: decoder.readInt16(),
      highWatermark: decoder.readInt64().toString(),
      lastStableOffset: decoder.readInt64().toString(),
      lastStartOffset: decoder.readInt64().toString(),
    };
    const aborted = decoder.readArray(() => ({
      producerId: decoder.readInt64().toString(),
      firstOffset: Number(decoder.readInt64().toString()),
    }));
    const preferredReadReplica = decoder.readInt32();
    const bytes = decoder.readBytes() ?? Buffer.alloc(0);
    const batches = RecordBatch.allIn(bytes, Number(head.highWatermark));
    const messages = committedMessages(batches, aborted, budget);
    return { ...head, abortedTransactions: [], preferredReadReplica, messages };
  };
  return Promise.resolve({
    throttleTime: 0,
    clientSideThrottleTime: decoder.readInt32(),
    errorCode: decoder.readInt16(),
    sessionId: decoder.readInt32(),
    responses: decoder.readArray(() => ({
      topicName: decoder.readString(),
      partitions: decoder.readArray(partition),
    })),
  });
}

export function committedMessages(
  batches: Iterable<RecordBatch>,
  aborted: AbortedTransaction[],
  budget: Budget,
): Message[] {
  // The broker lists them by when they ended.
  const coming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<string>();
  const messages: Message[][] = [];
  for (const batch of batches) {
    if (budget.isSpent) break;
    if (batch.isLegacy) throw new Error('a topic holds records from before Kafka 0.11');
    const { damage } = batch;
    if (damage !== undefined) {
      const isLasting = damageSeen.has(damage);
      damageSeen.add(damage);
      if (!isLasting) break;
      messages.push([batch.faulty('its checksum does not match, so it was damaged')]);
      continue;
    }
    while ((coming.at(-1)?.firstOffset ?? Infinity) <= batch.lastOffset)
      aborting.add(coming.pop()!.producerId);
    if (batch.isControl) aborting.delete(batch.producerId);
    else if (!(batch.isTransactional && aborting.has(batch.producerId))) {
      const { messages: own, size } = batch.read();
      budget.spend(size);
      messages.push(own);
      if (Number(own.at(-1)?.offset) === batch.lastOffset) continue;
    }
    messages.push([batch.placeholder]);
  }
  return messages.flat();
}
