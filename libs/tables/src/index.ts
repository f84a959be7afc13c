export * from './import/extend-plant';
export * from './import/import-table';
export * from './import/mapping';
export * from './read/decode-file';
export * from './read/stream-events';
export { DURATION_UNITS } from './values/times';
export * from './write/plant-tables';
export * from './write/write-table';
