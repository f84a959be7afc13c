/** Keys of Postgres advisory locks. The prefix spells "SL", to stay clear of other programs' keys. */
export const LOCKS = {
  migrations: 0x534c_0001,
  outbox: 0x534c_0002,
  dataDirectory: 0x534c_0003,
} as const;
