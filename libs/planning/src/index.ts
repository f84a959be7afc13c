export * from './checker/check-plan';
export * from './planner';
export * from './thread/decider';
export * from './thread/solver-thread';
