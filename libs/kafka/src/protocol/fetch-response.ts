import Decoder from 'kafkajs/src/protocol/decoder';
import { type Message, RecordBatch } from './record-batch';

/** Once a response has unpacked to this much, its other batches are left to be fetched again. */
const UNPACKED_IN_A_RESPONSE = 16 * 2 ** 20;

interface AbortedTransaction {
  producerId: string;
  firstOffset: number;
}

/**
 * Version 11 of the Fetch response, in place of the decoder of kafkajs 2.2.4. That one lets aborted
 * records through when transactions interleave, overflows the stack on a large batch, unpacks
 * without limit, and stops for good at a batch that it cannot read.
 */
export function decodeFetchResponse(bytes: Buffer): Promise<object> {
  const decoder = new Decoder(bytes);
  const budget = { left: UNPACKED_IN_A_RESPONSE };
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
    const messages = committedMessages(decoder.readBytes() ?? Buffer.alloc(0), aborted, budget);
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
  batches: Buffer,
  aborted: AbortedTransaction[],
  budget: { left: number },
): Message[] {
  // The broker lists them by when they ended.
  const coming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<string>();
  const messages: Message[][] = [];
  for (const batch of RecordBatch.allIn(batches)) {
    if (budget.left <= 0) break;
    if (batch.isLegacy) throw new Error('a topic holds records from before Kafka 0.11');
    while ((coming.at(-1)?.firstOffset ?? Infinity) <= batch.lastOffset)
      aborting.add(coming.pop()!.producerId);
    if (batch.isControl) aborting.delete(batch.producerId);
    else if (!(batch.isTransactional && aborting.has(batch.producerId))) {
      const { messages: own, size } = batch.read();
      budget.left -= size;
      messages.push(own);
      if (Number(own.at(-1)?.offset) === batch.lastOffset) continue;
    }
    messages.push([batch.placeholder]);
  }
  return messages.flat();
}
