export * from './analyze';
export type { Progress } from './engines/tools';
export { PlantLog } from './inputs/plant-log';
export { Refusal } from './refusal';
export type { Plot } from './plot';
export { capitalised, figure } from './wording';
