export * from './controller.module';
export { OutboxRelay } from './outbox-relay';
export * from './scheduler';
export { type Brokers, brokersToPublishTo } from './outlets';
