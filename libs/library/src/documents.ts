import {
  type Envelope,
  type EventData,
  type EventType,
  type EventView,
  type InputType,
  InvalidInput,
  type PlantDefinition,
  show,
} from '@shiftloop/plant';

/** The content of a file, not its path. */
export type Content = string | Uint8Array;

type Needing<T, Keys extends keyof T> = Pick<T, Keys> & Sparse<Omit<T, Keys>>;

/** The classes do not tell which fields have defaults, so validation finds the missing ones. */
type Sparse<T> = T extends (infer Item)[]
  ? readonly Sparse<Item>[]
  : T extends object
    ? { [Key in keyof T]?: Sparse<T[Key]> }
    : T;

/** A plant file as an object. */
export type PlantFile = Needing<PlantDefinition, 'id' | 'timeZone' | 'start'>;

/** A pin's `mode` is the one field of an event that has a default. */
type InputData = Omit<EventData, 'pin.placed'> & {
  'pin.placed': Needing<EventData['pin.placed'], 'pin' | 'worker' | 'from'>;
};

/** An event as it is sent. Its `type` decides the shape of its `data`. */
export type InputEvent<Types extends InputType = InputType> = {
  [T in Types]: Omit<Envelope, 'type' | 'data'> & { type: T; data: InputData[T] };
}[Types];

/** An event as a server's log has it. Definitions and plans are among them. */
export type LoggedEvent<Types extends EventType = EventType> = {
  [T in Types]: Omit<EventView, 'type' | 'data'> & { type: T; data: EventData[T] };
}[Types];

export function isContent(value: unknown): value is Content {
  return typeof value === 'string' || ArrayBuffer.isView(value);
}

/** For callers without types, who may pass one event or a promise. */
export function listOf<T>(events: Iterable<T>): T[] {
  if (Symbol.iterator in Object(events)) return [...events];
  throw new InvalidInput([`events must be a list, or the content of a file, not ${show(events)}`]);
}

/** A date in ISO form, and anything else as it prints. */
export function textOf(value: unknown): string {
  return (value as Partial<Date> | null)?.toJSON?.() ?? String(value);
}
