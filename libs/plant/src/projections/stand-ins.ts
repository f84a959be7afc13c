import { groupBy, tidy } from '../collections';
import { isWork } from '../plan/action';
import { Field, Optional } from '../schema/field';
import { amount, fraction, identifier, listOf, oneOf, prose, shape } from '../schema/kinds';
import { Availability } from '../state/availability';
import type { PlantState } from '../state/plant-state';
import { isCertified, levelOf, permittedUntil, unqualified } from '../state/qualification';
import { clip, hoursIn, joined, parseInterval } from '../time/intervals';
import { attendanceOf } from './attendance';

const READINESS = ['free', 'busy', 'off-shift', 'needs-training'] as const;
const MOST_STAND_INS = 10;

export class StandIn {
  @Field(identifier) id!: string;
  @Optional(prose) name?: string;
  @Field(oneOf(READINESS)) readiness!: (typeof READINESS)[number];
  @Field(amount, 'Not booked in what remains of the period') freeHours!: number;
  @Field(fraction) level!: number;
  @Field(amount, 'To reach the threshold') trainingHours!: number;
}

export class SkillStandIns {
  @Field(identifier) id!: string;
  @Field(listOf(shape(StandIn)), `The best ${MOST_STAND_INS}, best first`) standIns!: StandIn[];
}

export class StandIns {
  @Field(listOf(shape(SkillStandIns)), 'Those that the worker is certified in')
  skills!: SkillStandIns[];
}

/** Ranks by readiness, then by the least training, the most free hours and the highest level. */
export function standInsFor(state: PlantState, absentee: string): StandIns {
  const { definition, period, time, workers } = state;
  const availability = new Availability(state);
  const remaining = { from: Math.max(time, period.from), to: period.to };
  const booked = new Map(
    [...groupBy((state.progress.actions ?? []).filter(isWork), ({ worker }) => worker)].map(
      ([worker, own]) => [worker, hoursIn(clip(joined(own.map(parseInterval)), remaining))],
    ),
  );
  const isOnLeave = (id: string): boolean =>
    clip(availability.absencesOf(id), remaining).length > 0;
  const others = attendanceOf(state).workers.filter(
    ({ id, hours }) => id !== absentee && (hours > 0 || !isOnLeave(id)),
  );

  const own = definition.skills.filter(({ id }) =>
    isCertified(workers.get(absentee)?.qualifications.get(id), time),
  );
  const skills = own.map(({ id: skill, threshold, gainPerHour }) => {
    const standIns = others.flatMap(({ id, name, status, hours }): StandIn[] => {
      const held = workers.get(id)!.qualifications.get(skill) ?? unqualified();
      const [level, certified] = [levelOf(held), isCertified(held, time)];
      if (
        !certified &&
        (gainPerHour === 0 || status === 'off-shift' || permittedUntil(held) <= time)
      )
        return [];
      const freeHours = tidy(
        Math.max(
          0,
          Math.min(hours, workers.get(id)!.pattern.hoursPerShift ?? hours) - (booked.get(id) ?? 0),
        ),
      );
      const readiness = !certified
        ? 'needs-training'
        : status === 'off-shift'
          ? 'off-shift'
          : freeHours > 0
            ? 'free'
            : 'busy';
      return [
        {
          id,
          name,
          readiness,
          freeHours,
          level: tidy(level),
          trainingHours: certified ? 0 : tidy(Math.max(0, threshold - level) / gainPerHour),
        },
      ];
    });
    standIns.sort(
      (a, b) =>
        READINESS.indexOf(a.readiness) - READINESS.indexOf(b.readiness) ||
        a.trainingHours - b.trainingHours ||
        b.freeHours - a.freeHours ||
        b.level - a.level,
    );
    return { id: skill, standIns: standIns.slice(0, MOST_STAND_INS) };
  });
  return { skills };
}
