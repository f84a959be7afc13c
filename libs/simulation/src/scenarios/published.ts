import { parse } from '@shiftloop/plant';
import { type Scenario, scenarioOf } from './scenario';
import { ScenarioDefinition } from './scenario-definition';

// The scenarios of Sanoja, "Skill-Constrained Model Predictive Control for Resilient Manufacturing
// Supply Chains". The paper does not print all its parameters, so the plant is a reconstruction.

interface Variation {
  gainPerHour?: number;
  decayPerShift?: number;
  /** The skill that product B needs. Nobody holds c. */
  skillOfB?: 'b' | 'c';
}

export function studyPlant({
  gainPerHour = 0.05,
  decayPerShift = 0.005,
  skillOfB = 'b',
}: Variation = {}): object {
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
      gainPerHour,
      decayPerShift,
      trainingHoursPerShift: 16,
      trainingCost: 2,
    })),
    workers: levels.map(([a, b], index) => ({ id: `w${index + 1}`, skills: { a, b, c: 0.4 } })),
    materials: ['A', 'B'].map((id) => ({ id, holdingCost: 0.5, backlogCost: 10 })),
    operations: [
      { id: 'make-A', skill: 'a', rate: 1, unitCost: 1, outputs: { A: 1 } },
      { id: 'make-B', skill: skillOfB, rate: 1, unitCost: 1, outputs: { B: 1 } },
    ],
    control: { horizon: 10, window: 16, gapPrice: 25, capacityHours: 32, roundToMinutes: 0 },
  };
}

interface Sketch extends Variation {
  id: string;
  description: string;
  [key: string]: unknown;
}

const CALM = [
  { material: 'A', mean: 13 },
  { material: 'B', mean: 10 },
];
const AWAY = { workers: ['w3', 'w4'], fromShift: 26, untilShift: 34 };
const UNSEEN = { fromShift: 18, spread: 18, hidden: true };
const PRICES = ['skill-mpc', 'skill-mpc-no-terminal', 'skill-mpc-price-100'];
const RIVALS = ['skill-mpc', 'static', 'water-filling'];

function launch(timing: object, a = 20, b = 10): Variation & { demand: object[] } {
  return {
    skillOfB: 'c',
    demand: [
      { material: 'A', mean: a },
      { material: 'B', mean: b, ...timing },
    ],
  };
}

const announced = {
  id: 'announced',
  description: 'A product that needs a new skill starts in shift 24',
  ...launch({ fromShift: 24 }),
};
const surprise = {
  id: 'surprise',
  description: 'That product starts unseen in a shift from 18 to 36',
  ...launch(UNSEEN),
};

const CORE: Sketch[] = [
  { id: 'calm', description: 'No shock', demand: CALM },
  announced,
  surprise,
  { id: 'greenfield', description: 'That product starts in shift 8', ...launch({ fromShift: 8 }) },
  {
    id: 'demand-spike',
    description: 'B is at 28 in shifts 30 to 35',
    demand: [...CALM, { material: 'B', mean: 28, fromShift: 30, untilShift: 36 }],
  },
  {
    id: 'absence',
    description: 'Both holders of b are away in shifts 26 to 33, without notice',
    demand: CALM,
    absences: [AWAY],
  },
  {
    id: 'absence-announced',
    description: 'That absence is known beforehand',
    demand: CALM,
    absences: [{ ...AWAY, notice: 'full' }],
  },
];

const TRAINING: Sketch[] = [
  {
    ...announced,
    id: 'training-moderate',
    description: 'announced, at half the training rate',
    gainPerHour: 0.025,
    policies: [...PRICES, 'static-80', 'water-filling'],
  },
  {
    ...announced,
    id: 'training-slow',
    description: 'announced, at a quarter of the training rate',
    gainPerHour: 0.0125,
    policies: [...PRICES, 'static', 'static-160', 'water-filling'],
  },
];

const FAMILIES: Record<string, Sketch[]> = {
  core: CORE,
  forecasts: [
    {
      ...announced,
      id: 'forecast-noisy',
      description: 'announced, with 15% noise on the forecast',
      forecast: { noise: 0.15 },
    },
    {
      ...announced,
      id: 'forecast-delayed',
      description: 'announced, seen three shifts later',
      forecast: { delay: 3 },
    },
    {
      ...announced,
      id: 'forecast-biased',
      description: 'announced, with a forecast 20% low',
      forecast: { bias: 0.8 },
    },
  ].map((sketch) => ({ ...sketch, policies: RIVALS })),
  availability: [
    ...CORE.slice(-2),
    {
      id: 'absence-half-announced',
      description: 'Half of the lost hours are announced',
      demand: CALM,
      absences: [{ ...AWAY, notice: 'half' }],
      policies: RIVALS,
    },
  ],
  capacity: [
    ...[30, 31, 40].map((hours) => ({
      ...surprise,
      id: `capacity-${hours}`,
      description: `surprise, with ${hours} hours for a demand of 30`,
      control: { capacityHours: hours },
    })),
    ...[24, 26].map((hours) => ({
      ...launch(UNSEEN, 16, 8),
      id: `capacity-${hours}-scaled`,
      description: `surprise, with ${hours} hours for a demand of 24`,
      control: { capacityHours: hours },
    })),
  ].map((sketch) => ({ ...sketch, policies: RIVALS })),
  training: TRAINING,
  horizons: [announced, surprise, ...TRAINING].flatMap((base) =>
    [3, 5, 15].map((horizon) => ({
      ...base,
      id: `${base.id}-h${horizon}`,
      description: `${base.id}, with horizon ${horizon}`,
      control: { horizon },
      policies: PRICES,
    })),
  ),
  controls: [
    {
      id: 'no-bottleneck',
      description: 'calm, with no decay',
      demand: CALM,
      decayPerShift: 0,
      policies: ['skill-mpc', 'production-mpc'],
    },
    {
      id: 'near-infeasible',
      description: 'surprise, with demand for all 32 hours of labour',
      ...launch(UNSEEN, 22, 10),
      policies: RIVALS,
    },
  ],
};

/** The ids of the scenarios in each family. */
export const SCENARIO_FAMILIES: ReadonlyMap<string, string[]> = new Map(
  Object.entries(FAMILIES).map(([family, sketches]) => [family, sketches.map(({ id }) => id)]),
);

export function publishedScenarios(): Scenario[] {
  return [...new Set(Object.values(FAMILIES).flat())].map(
    ({ gainPerHour, decayPerShift, skillOfB, ...definition }) =>
      scenarioOf(
        studyPlant({ gainPerHour, decayPerShift, skillOfB }),
        parse(ScenarioDefinition, definition, { unknownKeys: 'refuse' }),
      ),
  );
}
