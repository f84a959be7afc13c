import {
  eventKeyPart,
  type EventType,
  Field,
  INPUT_EVENTS,
  type InputType,
  InvalidInput,
  kinds,
  type LoggedEvent,
  Optional,
  OWN_TYPES,
  parse,
  parseInstant,
  parsePlant,
  Plan,
  type PlantEvent,
  Reference,
  type Shape,
  viewEvent,
} from '@shiftloop/plant';
import type { Entry, StoredEvent } from '@shiftloop/store';
import { streamEvents } from '@shiftloop/tables';
import { decodingOf, naming, openInput } from '../input/read-input';

/** A line of an exported log: a CloudEvent, with what else the log knows of it as extensions. */
class ExportedEvent {
  @Field(eventKeyPart) source!: string;
  @Field(eventKeyPart) id!: string;
  @Field(kinds.identifier) subject!: string;
  @Field(kinds.instant) time!: string;
  @Field(kinds.oneOf([...Object.keys(INPUT_EVENTS), ...OWN_TYPES])) type!: EventType;
  @Field(kinds.anyObject) data!: object;
  @Field(kinds.integer(1)) position!: number;
  @Field(kinds.text(100, 0)) fingerprint!: string;
  @Optional(kinds.prose) origin?: string;
}

export function exportLine(plant: string, { event, fingerprint, origin }: StoredEvent): string {
  return `${JSON.stringify({ ...viewEvent(plant, event), fingerprint, origin })}\n`;
}

/** The entries of an exported log, which has to be whole and in order. */
export async function* readLogFile(path: string): AsyncGenerator<Entry[]> {
  let expected: { plant?: string; position: number } = { position: 1 };
  for await (const texts of streamEvents(openInput(path), decodingOf(path))) {
    yield texts.map(({ payload, place }) =>
      naming(`${path}, ${place}`, () => {
        const {
          subject: plant,
          source,
          id,
          time,
          type,
          data,
          position,
          fingerprint,
          origin = 'restore',
        } = parse(ExportedEvent, jsonOf(payload), { unknownKeys: 'drop' });

        if (position !== expected.position || plant !== (expected.plant ?? plant))
          throw new InvalidInput([
            `it is not position ${expected.position} of the same plant: the export is incomplete or mixed`,
          ]);
        expected = { plant, position: position + 1 };
        return {
          plant,
          fingerprint,
          origin,
          event: {
            source,
            id,
            type,
            time: parseInstant(time),
            data: checked(type, data),
          } as PlantEvent,
        };
      }),
    );
  }
}

function jsonOf(payload: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(payload));
  } catch (error) {
    throw new InvalidInput([`not valid JSON: ${(error as Error).message}`]);
  }
}

/** The data as it was stored, once it has passed its class. */
function checked(type: LoggedEvent['type'], data: object): object {
  if (type === 'plant.defined') return parsePlant(data);
  const shape: Shape =
    type === 'plan.issued'
      ? Plan
      : type === 'reference.computed'
        ? Reference
        : INPUT_EVENTS[type === 'worker.erased' ? 'worker.left' : (type satisfies InputType)];
  parse(shape, data, { path: 'data', unknownKeys: 'drop' });
  return data;
}
