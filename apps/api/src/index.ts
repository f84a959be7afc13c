export * from './api.module';
export * from './http/dashboard';
export * from './http/documents';
export * from './http/server';
