import type { ResilientPart } from '@shiftloop/plant';
import {
  CALM,
  launch,
  MAKE_A,
  MAKE_B,
  mayLaunch,
  type Sketch,
  type Variation,
} from './study-plant';

// Scenarios of our own, on the study plant, for what the paper's controller leaves out.

const UNSEEN = { fromShift: 18, spread: 18, hidden: true };
const PRESS = {
  machines: [{ id: 'press' }],
  operations: [MAKE_A, { ...MAKE_B, machines: ['press'] }],
};
const AT_EASE = [
  { material: 'A', mean: 13 },
  { material: 'B', mean: 5 },
];

export const DECLARED: Sketch[] = [
  {
    id: 'false-alarm',
    description: 'The launch of surprise is declared as a risk, and never happens',
    skillOfB: 'c',
    demand: [{ material: 'A', mean: 20 }],
    plant: mayLaunch(),
    policies: ['resilient', 'resilient-without-cover', 'skill-mpc', 'static', 'water-filling'],
  },
  {
    id: 'surprise-undeclared',
    description: 'surprise, with no risk declared',
    ...launch(UNSEEN),
    policies: ['resilient', 'skill-mpc', 'static', 'water-filling'],
  },
];

/** Scenarios have no order book, so `work-ahead` is measured on logs of orders instead. */
const FOR_EACH_PART: Record<
  Exclude<ResilientPart, 'work-ahead'>,
  Variation & { description: string; [key: string]: unknown }
> = {
  cover: {
    description: 'surprise',
    ...launch(UNSEEN),
    plant: mayLaunch(),
  },
  'long-training': {
    description: 'announced for shift 40, with 120 hours of training and horizon 3',
    ...launch({ fromShift: 40 }, 12),
    skill: { gainPerHour: 0.2 / 120, decayPerShift: 0 },
    control: { horizon: 3, window: 40 },
  },
  renewal: {
    description: 'calm, with certificates that last five days',
    demand: CALM,
    skill: { validDays: 5 },
  },
  bias: {
    description: 'announced, with a forecast 20% low',
    ...launch({ fromShift: 24 }),
    forecast: { bias: 0.8 },
  },
  'safety-stock': { description: 'calm', demand: CALM },
  'outage-stock': {
    description: "B's one machine fails in one shift of ten, for two shifts on average",
    demand: AT_EASE,
    plant: PRESS,
    breakdowns: [{ machine: 'press', chancePerShift: 0.1, meanShifts: 2 }],
  },
  yield: {
    description: 'calm, with 15% of B scrapped',
    demand: CALM,
    yields: [{ operation: 'make-B', mean: 0.85 }],
  },
  recovery: {
    description:
      "B's machine fails for a shift or two, and B can be made by hand at 30 times the cost",
    demand: AT_EASE,
    plant: {
      ...PRESS,
      operations: [...PRESS.operations, { ...MAKE_B, id: 'B-by-hand', unitCost: 30 }],
    },
    breakdowns: [{ machine: 'press', chancePerShift: 0.1, meanShifts: 1.2 }],
  },
  returns: {
    description: 'calm, with a third of B coming back',
    demand: CALM,
    returns: [{ material: 'B', mean: 3.3 }],
  },
};

/** Each part of `resilient` against the policy without it, where the part has something to do. */
export const ABLATION = Object.entries(FOR_EACH_PART).map(([part, sketch]): Sketch => ({
  ...sketch,
  id: `part-${part}`,
  policies: ['resilient', `resilient-without-${part}`, 'skill-mpc'],
}));
