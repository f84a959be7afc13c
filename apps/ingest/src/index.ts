export * from './ingest.module';
export * from './kafka-ingest';
