import { parse } from '@shiftloop/plant';
import { type Scenario, scenarioOf } from './scenario';
import { ScenarioDefinition } from './scenario-definition';

// Sanoja, "Skill-Constrained Model Predictive Control for Resilient Manufacturing Supply Chains",
// does not print all its parameters, so this plant is a reconstruction.

export interface Variation {
  /** Replaces keys of every skill. */
  skill?: object;
  /** The skill that product B needs. Nobody holds c. */
  skillOfB?: 'b' | 'c';
  /** Replaces keys of the plant. */
  plant?: object;
}

/** A scenario on a variation of the study plant. */
export interface Sketch extends Variation {
  id: string;
  description: string;
  [key: string]: unknown;
}

export const MAKE_A = { id: 'make-A', skill: 'a', rate: 1, unitCost: 1, outputs: { A: 1 } };
export const MAKE_B = { id: 'make-B', skill: 'b', rate: 1, unitCost: 1, outputs: { B: 1 } };

export const CALM = [
  { material: 'A', mean: 13 },
  { material: 'B', mean: 10 },
];

export function studyPlant({ skill, skillOfB = 'b', plant }: Variation = {}): object {
  const levels = [
    [0.9, 0.4],
    [0.9, 0.4],
    [0.9, 0.74],
    [0.4, 0.74],
  ];
  return {
    id: 'study',
    timeZone: 'UTC',
    start: '2026-01-05T00:00:00Z',
    calendar: {
      shifts: [
        { id: 'night', from: '00:00', to: '08:00' },
        { id: 'day', from: '08:00', to: '16:00' },
        { id: 'late', from: '16:00', to: '00:00' },
      ],
    },
    skills: ['a', 'b', 'c'].map((id) => ({
      id,
      threshold: 0.6,
      gainPerHour: 0.05,
      decayPerShift: 0.005,
      trainingHoursPerShift: 16,
      trainingCost: 2,
      ...skill,
    })),
    workers: levels.map(([a, b], index) => ({ id: `w${index + 1}`, skills: { a, b, c: 0.4 } })),
    materials: ['A', 'B'].map((id) => ({ id, holdingCost: 0.5, backlogCost: 10 })),
    operations: [MAKE_A, { ...MAKE_B, skill: skillOfB }],
    control: { horizon: 10, window: 16, gapPrice: 25, capacityHours: 32, roundToMinutes: 0 },
    ...plant,
  };
}

export function launch(timing: object, a = 20, b = 10): Variation & { demand: object[] } {
  return {
    skillOfB: 'c',
    demand: [
      { material: 'A', mean: a },
      { material: 'B', mean: b, ...timing },
    ],
  };
}

/** What the author of a static plan knows too: that B may come, but not when. */
export function mayLaunch(quantity = 10): object {
  return { risks: [{ id: 'B launches', material: 'B', quantity }] };
}

export function scenarioFrom({ skill, skillOfB, plant, ...definition }: Sketch): Scenario {
  return scenarioOf(
    studyPlant({ skill, skillOfB, plant }),
    parse(ScenarioDefinition, definition, { unknownKeys: 'refuse' }),
  );
}
