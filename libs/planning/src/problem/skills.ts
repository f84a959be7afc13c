import { keyOf, type PlantDefinition } from '@shiftloop/plant';
import type { Expectations } from './expectations';
import { hoursToMake } from './operations';
import type { Material, Operation, Skill } from './problem';
import type { Allowance } from './workers';

export function withLaterDemand(
  skills: Skill[],
  operations: Operation[],
  materials: Material[],
  horizon: number,
): Skill[] {
  const peaks = new Map<number, number>();
  for (let period = horizon; period < (materials[0]?.demand.length ?? 0); period++) {
    const hours = hoursToMake(
      operations,
      materials.map(({ demand }) => demand[period]!),
    );
    const totals = new Map<number, number>();
    operations.forEach(({ skill }, index) =>
      totals.set(skill, (totals.get(skill) ?? 0) + hours[index]!),
    );
    for (const [skill, total] of totals) peaks.set(skill, Math.max(total, peaks.get(skill) ?? 0));
  }
  return skills.map((skill, index) => ({ ...skill, hoursAfterHorizon: peaks.get(index) ?? 0 }));
}

export function skillsOf(
  { skills }: PlantDefinition,
  allowance: Allowance,
  expectations: Expectations,
): Skill[] {
  const own = skills.map((skill) => ({
    id: skill.id,
    threshold: skill.threshold,
    gainPerHour: skill.gainPerHour,
    practiceGainPerHour: skill.practiceGainPerHour,
    retention: 1 - skill.decayPerShift,
    signOff: skill.signOff,
    trainingCost: skill.trainingCost,
    trainingHours: allowance(() => skill.trainingHoursPerShift, keyOf('training', skill.id)),
    hoursAfterHorizon: 0,
    renewalsDueBy: expectations.renewalsDueBy(skill),
  }));
  const everybodys = {
    renewalsDueBy: 0,
    threshold: 0,
    gainPerHour: 0,
    practiceGainPerHour: 0,
    retention: 1,
    signOff: false,
    trainingCost: 0,
    hoursAfterHorizon: 0,
  };
  return [...own, { ...everybodys, trainingHours: allowance(() => 0, '') }];
}
