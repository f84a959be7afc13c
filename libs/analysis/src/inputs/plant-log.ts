import {
  calendarOf,
  clip,
  didYouMean,
  ensure,
  firstEndingAfter,
  Fold,
  hoursIn,
  initialState,
  type Interval,
  InvalidInput,
  joined,
  keyOf,
  type LoggedEvent,
  type PlantDefinition,
  type PlantState,
  show,
  startOf,
} from '@shiftloop/plant';
import {
  measureWork,
  type Report,
  reportsIn,
  standingEvents,
  type Work,
} from '@shiftloop/simulation';

export type Fallible = 'machine' | 'supplier';

/** A plant's past, as far as rates can be measured in it. */
export class PlantLog {
  /** As it was last defined. */
  readonly plant: PlantDefinition;
  /** Those in the window that the fold could apply. */
  readonly events: LoggedEvent[] = [];
  readonly window: Interval;
  private readonly outages = new Map<string, Interval[]>();
  private knownShifts?: Interval[];
  private knownReports?: Report[];
  private knownWork?: Work[];

  /** By default the window runs from the plant's start, or an earlier event, to the last event. */
  constructor(plant: PlantDefinition, log: readonly LoggedEvent[], bounds: Partial<Interval> = {}) {
    const events = standingEvents(log, bounds.to ?? Infinity);
    const from = bounds.from ?? Math.min(startOf(plant), events[0]?.time ?? Infinity);
    const last = events.findLast(({ type }) => type !== 'plant.defined')?.time ?? from;
    this.window = { from, to: Math.max(from, bounds.to ?? last) };
    const state = initialState(plant);
    const fold = new Fold(state, {
      applied: (event) => this.record(state, event),
      beforeClose: () => undefined,
      afterClose: () => undefined,
    });
    for (const event of events) fold.add(event);
    this.plant = fold.advanceTo(events.at(-1)?.time ?? from).definition;
  }

  get shifts(): Interval[] {
    return (this.knownShifts ??= this.shiftsIn(this.window));
  }

  shiftsIn(bounds: Interval): Interval[] {
    const calendar = calendarOf(this.plant);
    const periods = [calendar.currentOrNext(bounds.from), ...calendar.startingIn(bounds)];
    return clip(joined(periods), bounds);
  }

  get reports(): Report[] {
    return (this.knownReports ??= reportsIn(this.plant, this.events));
  }

  get work(): Work[] {
    return (this.knownWork ??= measureWork(this.plant, this.reports).work);
  }

  /** In order, with overlapping ones as one. One that lasts ends at Infinity. */
  outagesOf(kind: Fallible, id: string): Interval[] {
    this.need(kind, id);
    return this.outages.get(keyOf(kind, id))?.filter(({ to }) => to > this.window.from) ?? [];
  }

  need(kind: Fallible | 'material' | 'operation', id: string | undefined): string {
    if (id === undefined) throw new InvalidInput([`the file does not say which ${kind} is meant`]);
    const known = this.plant[`${kind}s`].map((one) => one.id);
    if (known.includes(id)) return id;
    throw new InvalidInput([`the plant has no ${kind} ${show(id)}${didYouMean(id, known)}`]);
  }

  private record(state: PlantState, event: LoggedEvent): void {
    if (event.time >= this.window.from) this.events.push(event);
    if (event.type === 'machine.failed' || event.type === 'machine.repaired') {
      const { machine } = event.data;
      this.mark(keyOf('machine', machine), !!state.machines.get(machine)?.failure, event.time);
    } else if (event.type === 'supplier.failed' || event.type === 'supplier.restored') {
      const { supplier } = event.data;
      this.mark(keyOf('supplier', supplier), !!state.suppliers.get(supplier)?.failure, event.time);
    }
  }

  private mark(key: string, isDown: boolean, time: number): void {
    const outages = ensure(this.outages, key, (): Interval[] => []);
    const lasting = outages.at(-1)?.to === Infinity ? outages.at(-1) : undefined;
    if (isDown && !lasting) outages.push({ from: time, to: Infinity });
    else if (!isDown && lasting) lasting.to = time;
  }
}

/** What a long, sorted list of intervals has within some bounds. */
export function partsWithin(intervals: Interval[], bounds: Interval): Interval[] {
  const [first, last] = [bounds.from, bounds.to].map((time) => firstEndingAfter(intervals, time));
  return clip(intervals.slice(first, last! + 1), bounds);
}

export function hoursWithin(intervals: Interval[], bounds: Interval): number {
  return hoursIn(partsWithin(intervals, bounds));
}
