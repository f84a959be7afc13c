export * from './checker/check-plan';
export * from './planner';
export { remainingTime } from './problem/remaining-time';
export * from './thread/decider';
export * from './thread/solver-thread';
