export * from './controller.module';
export * from './outbox-relay';
export * from './scheduler';
