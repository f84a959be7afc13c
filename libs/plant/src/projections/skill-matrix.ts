import { calendarOf } from '../calendar/calendar';
import { tidy } from '../collections';
import type { SkillDefinition } from '../definition/workforce-definition';
import { Field, Optional } from '../schema/field';
import {
  flag,
  fraction,
  identifier,
  instant,
  integer,
  listOf,
  oneOf,
  prose,
  shape,
} from '../schema/kinds';
import type { PlantState } from '../state/plant-state';
import {
  isCertified,
  LEVEL_TOLERANCE,
  levelAfterShift,
  levelOf,
  type Qualification,
  reaches,
} from '../state/qualification';
import { DAY, FOREVER, formatInstant } from '../time/instant';
import { attendanceOf } from './attendance';

/** Decay is followed this far ahead. */
const FURTHEST_LAPSE = 3 * 366 * DAY;

export class MatrixCell {
  @Field(identifier) skill!: string;
  @Field(fraction) level!: number;
  @Field(flag) certified!: boolean;
  @Optional(instant, 'When the certificate ends if nothing more is learned') lapses?: string;
  @Optional(oneOf(['decay', 'expiry'])) lapsesBy?: 'decay' | 'expiry';
}

export class MatrixRow {
  @Field(identifier) id!: string;
  @Optional(prose) name?: string;
  @Field(listOf(shape(MatrixCell)), 'Those with a level above 0') skills!: MatrixCell[];
}

export class SkillMatrix {
  @Field(listOf(shape(MatrixRow))) workers!: MatrixRow[];
}

export class SkillCover {
  @Field(identifier) id!: string;
  @Field(flag, 'Some operation needs it') needed!: boolean;
  @Field(integer(0), 'Certified workers') holders!: number;
  @Field(integer(0), 'Those of them who are present') present!: number;
  @Optional(identifier, 'The only holder of a needed skill: a single point of failure')
  soleHolder?: string;
  @Optional(identifier, 'The only one present who holds a needed skill') solePresent?: string;
}

export class Cover {
  @Field(listOf(shape(SkillCover))) skills!: SkillCover[];
}

export function skillMatrixOf(state: PlantState): SkillMatrix {
  const lapses = new Lapses(state);
  const workers = [...state.workers]
    .filter(([, { employed }]) => employed)
    .map(([id, { pattern, qualifications }]) => ({
      id,
      name: pattern.name,
      skills: state.definition.skills.flatMap((skill): MatrixCell[] => {
        const held = qualifications.get(skill.id);
        if (!held) return [];
        const certified = isCertified(held, state.time);
        if (!certified && levelOf(held) === 0) return [];
        return [
          {
            skill: skill.id,
            level: tidy(levelOf(held)),
            certified,
            ...(certified && lapses.of(held, skill)),
          },
        ];
      }),
    }));
  return { workers };
}

export function coverOf(state: PlantState): Cover {
  const { workers } = attendanceOf(state);
  const inUse = new Set(state.definition.operations.map(({ skill }) => skill));
  const skills = state.definition.skills.map(({ id }): SkillCover => {
    const holders = workers.filter((worker) =>
      isCertified(state.workers.get(worker.id)!.qualifications.get(id), state.time),
    );
    const present = holders.filter(({ status }) => status === 'present');
    const needed = inUse.has(id);
    const sole = (people: { id: string }[]): string | undefined =>
      needed && people.length === 1 ? people[0]!.id : undefined;
    return {
      id,
      needed,
      holders: holders.length,
      present: present.length,
      soleHolder: sole(holders),
      solePresent: sole(present),
    };
  });
  return { skills };
}

class Lapses {
  private readonly shiftEnds: number[] = [];
  private readonly periods: Iterator<{ shiftEnd: number }, never>;

  constructor(private readonly state: PlantState) {
    this.periods = calendarOf(state.definition).periodsFrom(state.period.from);
  }

  of(held: Qualification, skill: SkillDefinition): Pick<MatrixCell, 'lapses' | 'lapsesBy'> {
    const [expiry, decay] = [held.expires ?? FOREVER, this.byDecay(held, skill)];
    if (Math.min(expiry, decay) === FOREVER) return {};
    return {
      lapses: formatInstant(Math.min(expiry, decay)),
      lapsesBy: expiry <= decay ? 'expiry' : 'decay',
    };
  }

  private byDecay(held: Qualification, skill: SkillDefinition): number {
    const { threshold, decayPerShift } = skill;
    if (decayPerShift === 0 || reaches(0, threshold)) return FOREVER;
    const next = levelAfterShift(held, skill);
    if (!reaches(next, threshold)) return this.endOfShift(0);
    return this.endOfShift(
      1 + Math.floor(Math.log((threshold - LEVEL_TOLERANCE) / next) / Math.log(1 - decayPerShift)),
    );
  }

  private endOfShift(index: number): number {
    const { shiftEnds } = this;
    while (
      shiftEnds.length <= index &&
      (shiftEnds.at(-1) ?? 0) < this.state.period.from + FURTHEST_LAPSE
    ) {
      const { shiftEnd } = this.periods.next().value;
      if (shiftEnd !== shiftEnds.at(-1)) shiftEnds.push(shiftEnd);
    }
    return shiftEnds[index] ?? FOREVER;
  }
}
