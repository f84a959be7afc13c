import {
  type CrossTrainingDefinition,
  didYouMean,
  InvalidInput,
  POLICIES,
  type Policy,
  RESILIENT_PARTS,
  type ResilientPart,
  show,
  type Terminal,
} from '@shiftloop/plant';

/** A policy under study, as the keys of `control` that it sets. */
export interface PolicySettings {
  policy: Policy;
  gapPrice?: number;
  without?: ResilientPart[];
  terminal?: Terminal;
  crossTraining?: Partial<CrossTrainingDefinition>;
}

const STUDY_POLICIES = new Map<string, PolicySettings>([
  ...POLICIES.map((policy): [string, PolicySettings] => [policy, { policy }]),
  ...RESILIENT_PARTS.map((part): [string, PolicySettings] => [
    `resilient-without-${part}`,
    { policy: 'resilient', without: [part] },
  ]),
  ['skill-mpc-no-terminal', { policy: 'skill-mpc', gapPrice: 0 }],
  ['skill-mpc-price-100', { policy: 'skill-mpc', gapPrice: 100 }],
  ...[40, 60, 80].map((hours): [string, PolicySettings] => [
    `static-${hours}`,
    { policy: 'static', crossTraining: { hours } },
  ]),
  ['terminal-none', { policy: 'skill-mpc', terminal: 'none' }],
  ['terminal-reference', { policy: 'skill-mpc', terminal: 'reference' }],
  ['terminal-linear', { policy: 'skill-mpc', terminal: 'reference-linear' }],
  ['static-160', { policy: 'static', crossTraining: { hours: 160, shifts: 10 } }],
]);

export const STUDY_POLICY_NAMES = [...STUDY_POLICIES.keys()];

export const DEFAULT_STUDY_POLICIES = [
  'resilient',
  'skill-mpc',
  'skill-mpc-no-terminal',
  'maintenance-mpc',
  'production-mpc',
  'static',
  'static-60',
  'water-filling',
];

export function settingsOf(name: string): PolicySettings {
  const settings = STUDY_POLICIES.get(name);
  if (settings) return settings;
  const advice =
    didYouMean(name, STUDY_POLICY_NAMES) || `. Choose from ${STUDY_POLICY_NAMES.join(', ')}`;
  throw new InvalidInput([`unknown policy ${show(name)}${advice}`]);
}
