export * from './decode-record';
export * from './ingest.module';
export * from './kafka-ingest';
