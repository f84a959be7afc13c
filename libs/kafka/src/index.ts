export * from './lag';
export * from './publisher';
export * from './read-range';
export type { KafkaRecord } from './record';
export * from './record-consumer';
export * from './settings';
export * from './values/unwrapper';
