export * from './publisher';
export * from './record-consumer';
export * from './settings';
