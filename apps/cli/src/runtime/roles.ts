export const ROLES = ['ingest', 'controller', 'api'] as const;
export type Role = (typeof ROLES)[number];
