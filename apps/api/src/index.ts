export * from './access/caller';
export * from './access/gate';
export { isLoopback } from './access/local-only';
export * from './api.module';
export { ProblemFilter } from './http/problem.filter';
export * from './http/dashboard';
export * from './http/documents';
export * from './http/server';
export type { KeyPair, TlsSource } from './http/tls';
