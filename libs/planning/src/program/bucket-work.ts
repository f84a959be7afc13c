import { ensure, sumOf } from '@shiftloop/plant';
import type { Bucket, Step } from '../problem/book/book';
import { crewsOf } from '../problem/book/buckets';
import { slownessOn } from '../problem/runs';
import { type Program, sum, type Term } from '../solver/program';

/** Hours that are asked of each skill and machine within a bucket. */
export class BucketWork {
  /** By material, what is made less what is used. */
  readonly output = new Map<number, Term[]>();
  private readonly skills = new Map<number, Term[]>();
  private readonly machines = new Map<number, Term[]>();
  private readonly production: Term[] = [];

  constructor(
    private readonly program: Program,
    private readonly bucket: Bucket,
  ) {}

  /** Returns a column for each of its machines that has hours. Its outputs come in `ready`. */
  run(step: Step, costPerHour: number, ready: BucketWork = this): number[] {
    const { skill, people, machines, inputs, outputs, overhead = 0 } = step;
    if (people > 0 && this.bucket.skillHours[skill] === 0) return [];
    const open = machines.filter((machine) => this.bucket.machineHours[machine]! > 0);
    return (machines.length === 0 ? [undefined] : open).map((machine) => {
      const column = this.program.column(costPerHour);
      const time = slownessOn(step, machine);
      this.ask(
        column,
        { skill: people > 0 ? skill : undefined, machine },
        people * time + overhead,
        time + overhead,
      );
      for (const { material, perHour } of outputs)
        ensure(ready.output, material, () => []).push([column, perHour]);
      for (const { material, perHour } of inputs)
        ensure(this.output, material, () => []).push([column, -perHour]);
      if (!step.batch && !step.outside) this.production.push([column, time]);
      return column;
    });
  }

  ask(
    column: number,
    { skill, machine }: { skill?: number; machine?: number },
    people = 1,
    time = 1,
  ): void {
    if (skill !== undefined) ensure(this.skills, skill, () => []).push([column, people]);
    if (machine !== undefined) ensure(this.machines, machine, () => []).push([column, time]);
  }

  /** Call it once all has been asked. `outsiders` gives the hours in a skill of people who do not hold it. */
  addLimits(outsiders: (skill: number) => number[] = () => []): void {
    const { program, bucket } = this;
    const staff = new Map<number, number[]>();
    const work: number[] = [];
    for (const crew of crewsOf(
      bucket.crews.map(({ skills, hours }) => ({
        hours,
        skills: skills.filter((skill) => this.skills.has(skill)),
      })),
    )) {
      const own = crew.skills.map((skill) => {
        const column = program.column(0, crew.hours);
        ensure(staff, skill, () => []).push(column);
        return column;
      });
      if (own.length > 1) program.atMost(sum(own), crew.hours);
      work.push(...own);
    }
    const lent = new Map([...this.skills.keys()].map((skill) => [skill, outsiders(skill)]));
    for (const [skill, terms] of this.skills) {
      program.atMost([...terms, ...sum([...(staff.get(skill) ?? []), ...lent.get(skill)!], -1)], 0);
      const held = sumOf(bucket.crews, ({ skills, hours }) => (skills.includes(skill) ? hours : 0));
      if (bucket.skillHours[skill]! < held - 1e-6) program.atMost(terms, bucket.skillHours[skill]!);
    }
    const allLent = [...lent.values()].flat();
    if (allLent.length > 0)
      program.atMost(
        sum([...work, ...allLent]),
        sumOf(bucket.crews, ({ hours }) => hours),
      );
    for (const [machine, terms] of this.machines)
      program.atMost(terms, bucket.machineHours[machine]!);
    program.atMost(this.production, bucket.capacityHours);
  }
}
