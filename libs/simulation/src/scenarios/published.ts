import { ABLATION, DECLARED } from './resilience';
import type { Scenario } from './scenario';
import { CALM, launch, mayLaunch, scenarioFrom, type Sketch, type Variation } from './study-plant';

// The scenarios of Sanoja, "Skill-Constrained Model Predictive Control for Resilient Manufacturing
// Supply Chains".

const AWAY = { workers: ['w3', 'w4'], fromShift: 26, untilShift: 34 };
const UNSEEN = { fromShift: 18, spread: 18, hidden: true };
const PRICES = ['resilient', 'skill-mpc', 'skill-mpc-no-terminal', 'skill-mpc-price-100'];
const RIVALS = ['resilient', 'skill-mpc', 'static', 'water-filling'];

function unseenLaunch(a = 20, b = 10): Variation {
  return { ...launch(UNSEEN, a, b), plant: mayLaunch(b) };
}

const announced = {
  id: 'announced',
  description: 'A product that needs a new skill starts in shift 24',
  ...launch({ fromShift: 24 }),
};
const surprise = {
  id: 'surprise',
  description: 'That product starts unseen in a shift from 18 to 36',
  ...unseenLaunch(),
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
    skill: { gainPerHour: 0.025 },
    policies: [...PRICES, 'static-80', 'water-filling'],
  },
  {
    ...announced,
    id: 'training-slow',
    description: 'announced, at a quarter of the training rate',
    skill: { gainPerHour: 0.0125 },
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
      ...unseenLaunch(16, 8),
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
      skill: { decayPerShift: 0 },
      policies: ['skill-mpc', 'production-mpc'],
    },
    {
      id: 'near-infeasible',
      description: 'surprise, with demand for all 32 hours of labour',
      ...unseenLaunch(22, 10),
      policies: RIVALS,
    },
  ],
  declared: DECLARED,
  ablation: ABLATION,
};

/** The ids of the scenarios in each family. */
export const SCENARIO_FAMILIES: ReadonlyMap<string, string[]> = new Map(
  Object.entries(FAMILIES).map(([family, sketches]) => [family, sketches.map(({ id }) => id)]),
);

export function publishedScenarios(): Scenario[] {
  return [...new Set(Object.values(FAMILIES).flat())].map(scenarioFrom);
}
