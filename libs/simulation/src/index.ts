export * from './demo-world';
export * from './manual-clock';
export * from './random';
