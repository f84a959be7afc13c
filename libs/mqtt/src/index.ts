export * from './publisher';
export * from './settings';
export * from './subscriber';
export * from './topics';
