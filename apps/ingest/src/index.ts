export * from './ingest.module';
export * from './kafka-ingest';
export * from './mqtt-ingest';
export * from './record-decoder';
