import type { DataSource } from 'typeorm';

const OLDEST_VERSION = 14;

/** Throws if the server is set up in a way that would corrupt or lose data. */
export async function checkServer(database: DataSource): Promise<void> {
  const [settings] = await database.query<
    [Record<'version' | 'encoding' | 'dates' | 'commit', string>]
  >(
    `SELECT current_setting('server_version_num') AS version, current_setting('server_encoding') AS encoding,
       current_setting('DateStyle') AS dates, current_setting('synchronous_commit') AS commit`,
  );
  if (Number(settings.version) < OLDEST_VERSION * 10_000)
    throw new Error(`Shiftloop needs Postgres ${OLDEST_VERSION} or later`);
  if (settings.encoding !== 'UTF8')
    throw new Error(`its encoding is ${settings.encoding}: create it with ENCODING 'UTF8'`);
  // pg reads times in no other style.
  if (!settings.dates.startsWith('ISO'))
    throw new Error(`its DateStyle is ${settings.dates}: run ALTER DATABASE … SET DateStyle = ISO`);
  if (settings.commit === 'off')
    throw new Error(
      'with synchronous_commit off, a crash loses acknowledged events: run ALTER DATABASE … SET synchronous_commit = on',
    );
}
