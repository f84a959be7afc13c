export type { ForeignMessage } from './message';
export * from './signals';
export * from './topic-mapping';
