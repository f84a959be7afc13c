import { contains, FOREVER, groupBy, type Interval, sumOf } from '@shiftloop/plant';
import type { Problem, Resource } from '../problem';
import { LaterShifts } from './later-shifts';

export type Shop = Pick<Problem, 'periods' | 'workers' | 'machines' | 'skills' | 'steps' | 'later'>;

/** One period of the horizon or one later shift, with the hours that can really be worked in it. */
export interface Span extends Interval {
  periods: number;
  workerHours: number[];
  skillHours: number[];
  machineHours: number[];
}

/** The plant's hours from now on. A machine's count only while somebody could run it, and the reverse. */
export class Capacity {
  private readonly spans: Span[] = [];
  private readonly shifts: LaterShifts;
  private readonly machines: Resource[];
  /** Undefined where some of its work needs no machine, or no person. */
  private readonly machinesBySkill: (number[] | undefined)[];
  private readonly skillsByMachine: (number[] | undefined)[];

  constructor(private readonly shop: Shop) {
    const { skills, machines, steps } = shop;
    this.shifts = new LaterShifts(shop.later);
    this.machines = machines.map((machine) =>
      machine.mayRecover
        ? { ...machine, outages: machine.outages.filter(({ to }) => to < FOREVER) }
        : machine,
    );

    const bySkill = groupBy(
      steps.filter(({ people }) => people > 0),
      ({ skill }) => skill,
    );
    this.machinesBySkill = skills.map((_, skill) => {
      const own = bySkill.get(skill) ?? [];
      const isFree = own.some((step) => step.machines.length === 0 || step.people > 1);
      return isFree ? undefined : [...new Set(own.flatMap((step) => step.machines))];
    });
    const uses = groupBy(
      steps.flatMap((step) => step.machines.map((machine) => ({ machine, step }))),
      ({ machine }) => machine,
    );
    this.skillsByMachine = machines.map((_, machine) => {
      const own = (uses.get(machine) ?? []).map(({ step }) => step);
      return own.some(({ people }) => people < 1)
        ? undefined
        : [...new Set(own.map(({ skill }) => skill))];
    });
  }

  /** The horizon's periods come first. Undefined beyond the longest reach. */
  at(index: number): Span | undefined {
    while (this.spans.length <= index) {
      const span = this.layOut(this.spans.length);
      if (!span) return undefined;
      this.spans.push(span);
    }
    return this.spans[index];
  }

  /** Those that start before a time. */
  until(time: number): Span[] {
    let count = 0;
    while ((this.at(count)?.from ?? Infinity) < time) count++;
    return this.spans.slice(0, count);
  }

  private layOut(index: number): Span | undefined {
    const { periods, workers } = this.shop;
    const period = periods[index];
    if (period)
      return this.spanOf(
        { ...period, periods: 1 },
        workers.map(({ hours, limits }) => Math.min(hours[index]!, limits[index]!.regular)),
        this.machines.map(({ hours }) => hours[index]!),
      );
    const shift = this.shifts.at(index - periods.length);
    const hoursOf = (resource: Resource): number => this.shifts.hoursOf(resource, shift!);
    return shift && this.spanOf(shift, workers.map(hoursOf), this.machines.map(hoursOf));
  }

  private spanOf(
    { from, to, periods }: Pick<Span, 'from' | 'to' | 'periods'>,
    workerHours: number[],
    open: number[],
  ): Span {
    const held = this.shop.skills.map(() => 0);
    this.shop.workers.forEach(({ tenures }, worker) => {
      for (const tenure of tenures)
        if (contains(tenure, from)) held[tenure.skill]! += workerHours[worker]!;
    });
    const atMost = (hours: number, partners: number[] | undefined, theirs: number[]): number =>
      partners
        ? Math.min(
            hours,
            sumOf(partners, (partner) => theirs[partner]!),
          )
        : hours;
    return {
      from,
      to,
      periods,
      workerHours,
      skillHours: held.map((hours, skill) => atMost(hours, this.machinesBySkill[skill], open)),
      machineHours: open.map((hours, machine) =>
        atMost(hours, this.skillsByMachine[machine], held),
      ),
    };
  }
}
