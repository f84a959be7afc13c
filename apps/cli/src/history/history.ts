import { RecordDecoder } from '@shiftloop/ingest';
import { type KafkaRecord, readRange } from '@shiftloop/kafka';
import type { CollectedEvent } from '@shiftloop/library';
import { type Change, isReading, withoutRepeats } from '@shiftloop/mapping';
import { type Incoming, InvalidInput, type PlantDefinition, startOf } from '@shiftloop/plant';
import { EventLog } from '@shiftloop/store';
import { type Command, Option } from 'commander';
import { MemoryLog, readEventFile } from '../input/event-file';
import { readPlantFile, readTime } from '../input/read-input';
import { addKafkaOptions, type KafkaOptions, kafkaSettings } from '../options/kafka-options';
import { mappingOf, mappingOption, type MappingOptions } from '../options/mapping-option';
import { encodingOption, list, numberBetween } from '../options/parsers';
import { withExistingDatabase } from '../runtime/database';

/** A plant's past, from a file, from Kafka or from a database. Reading it changes none of them. */
export interface History {
  plant: PlantDefinition;
  feed(handle: (batch: Incoming[]) => void | Promise<void>, signal: AbortSignal): Promise<void>;
}

export interface HistoryOptions extends KafkaOptions, MappingOptions {
  encoding?: string;
  stored?: string | true;
  topic?: string[];
  recordsFrom?: string;
  recordsUntil?: string;
  fromOffset?: number;
  untilOffset?: number;
  from?: string;
  until?: string;
}

const STORED_BATCH = 2000;

export function storedOption(): Option {
  return new Option(
    '--stored [where]',
    'take the events of a stored plant, from a data directory or a Postgres URL (default: DATABASE_URL, or .shiftloop)',
  );
}

export function addHistoryOptions(command: Command): Command {
  const offset = numberBetween(0, Number.MAX_SAFE_INTEGER, true);
  command
    .argument('<plant>', 'plant file, or with --stored the id of a plant')
    .argument('[events]', 'events, as NDJSON or a JSON array, gzipped or not; - for standard input')
    .option('--from <time>', "plan the shifts that start from here on (default: the plant's start)")
    .option('--until <time>', 'stop here (default: at the end of the shift of the last event)')
    .addOption(storedOption())
    .option('--topic <list>', 'take the events from Kafka topics', list)
    .option('--records-from <time>', 'with --topic: only records stamped from here on')
    .option('--records-until <time>', 'with --topic: only records stamped before this')
    .option('--from-offset <number>', 'with --topic: the first offset, in each partition', offset)
    .option('--until-offset <number>', 'with --topic: the first offset not to read', offset)
    .addOption(mappingOption())
    .addOption(encodingOption());
  return addKafkaOptions(command, 'connection');
}

export async function withHistory<T>(
  plantName: string,
  eventFile: string | undefined,
  options: HistoryOptions,
  use: (history: History) => Promise<T>,
): Promise<T> {
  if (
    [eventFile, options.stored, options.topic].filter((source) => source !== undefined).length !== 1
  ) {
    throw new InvalidInput(['give one source of events: a file, --topic or --stored']);
  }
  if (options.stored === undefined) {
    const plant = readPlantFile(plantName, options.encoding);
    return use(
      eventFile === undefined
        ? topicHistory(plant, options)
        : fileHistory(plant, eventFile, options.encoding),
    );
  }
  const where =
    options.stored === true
      ? process.env.DATABASE_URL || process.env.SHIFTLOOP_DATA_DIR || '.shiftloop'
      : options.stored;
  const source = where.includes('://') ? { databaseUrl: where } : { dataDir: where };
  return withExistingDatabase(source, async (database) =>
    use(await storedHistory(new EventLog(database), plantName)),
  );
}

/** All of it, in memory. */
export function readHistory(
  plantName: string,
  eventFile: string | undefined,
  options: HistoryOptions,
): Promise<{ plant: PlantDefinition; log: CollectedEvent[] }> {
  return withHistory(plantName, eventFile, options, async (history) => {
    const collected = new MemoryLog();
    await history.feed((batch) => collected.add(batch), new AbortController().signal);
    return { plant: history.plant, log: collected.events };
  });
}

/** The range to plan, as far as the flags say. */
export function rangeOf(
  plant: PlantDefinition,
  options: HistoryOptions,
): { from: number; until?: number } {
  const from = Math.max(
    startOf(plant),
    options.from === undefined ? 0 : readTime('--from', options.from, plant),
  );
  const until = options.until === undefined ? undefined : readTime('--until', options.until, plant);
  if (until !== undefined && until <= from)
    throw new InvalidInput(["--until must be after --from and the plant's start"]);
  return { from, until };
}

function fileHistory(plant: PlantDefinition, path: string, encoding?: string): History {
  return {
    plant,
    async feed(handle, signal) {
      for await (const batch of readEventFile({
        path,
        plant: plant.id,
        defaultTime: startOf(plant),
        encoding,
      })) {
        if (signal.aborted) return;
        await handle(batch);
      }
    },
  };
}

function topicHistory(plant: PlantDefinition, options: HistoryOptions): History {
  const kafka = kafkaSettings(options);
  if (!kafka) throw new InvalidInput(['--topic needs KAFKA_BROKERS']);
  const timeOf = (flag: string, text?: string): number | undefined =>
    text === undefined ? undefined : readTime(flag, text, plant);
  const range = {
    ...options,
    topics: options.topic!,
    fromTime: timeOf('--records-from', options.recordsFrom),
    untilTime: timeOf('--records-until', options.recordsUntil),
  };
  const decoder = new RecordDecoder(mappingOf(options), kafka.registry);
  return {
    plant,
    feed(handle, signal) {
      const changes: Change[] = [];
      const decode = async (records: KafkaRecord[]): Promise<Incoming[]> => {
        await decoder.prepare(records);
        const own = records
          .flatMap((record) => decoder.decode(record, Infinity))
          .filter((incoming) => incoming.plant === plant.id);
        const batch = withoutRepeats(own, changes);
        for (const { event } of batch.filter(isReading)) changes.push({ plant: plant.id, event });
        return batch;
      };
      return readRange(kafka, range, (records) => decode(records).then(handle), signal);
    },
  };
}

async function storedHistory(log: EventLog, id: string): Promise<History> {
  const head = await log.head(id);
  return {
    plant: await log.definitionAt(id, head.firstDefinition),
    async feed(handle, signal) {
      for await (const rows of log.rows(id, head.position, STORED_BATCH)) {
        if (signal.aborted) return;
        const inputs = rows.filter(
          ({ event }) =>
            event.type !== 'plan.issued' &&
            event.type !== 'reference.computed' &&
            event.position !== head.firstDefinition,
        );
        await handle(
          inputs.map(({ event, fingerprint, origin }) => ({
            plant: id,
            event,
            fingerprint,
            raw: { payload: Buffer.alloc(0) },
            delivery: { origin, id: event.id, time: event.time, onlyThisPlant: true },
          })),
        );
      }
    },
  };
}
