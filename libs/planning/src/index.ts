export * from './checker/check-plan';
export * from './planner';
export { remainingTime } from './problem/remaining-time';
export * from './reference/compute-reference';
export { isReferenceStale, usesReference } from './problem/regular-demand';
export * from './optimiser/decider';
export { PlannerThread } from './thread/planner-thread';
export * from './thread/solver-thread';
