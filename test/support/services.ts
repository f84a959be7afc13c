import { Logger } from '@nestjs/common';
import { Scheduler } from '@shiftloop/controller';
import type { Plan } from '@shiftloop/plant';
import { ManualClock } from '@shiftloop/simulation';
import { openDatabase } from '@shiftloop/store';
import { ROLES } from '../../apps/cli/src/runtime/roles';
import { type Services, startServices } from '../../apps/cli/src/runtime/services';
import { newDatabase } from './database';
import { Http } from './http';
import { ms } from './plants';

export type TestServices = Awaited<ReturnType<typeof runServices>>;

/** All services in this process, on a clock that the test moves. By default it also drives the controller. */
export async function runServices(options: Partial<Services> & { url?: string } = {}) {
  const url = options.url ?? (await newDatabase());
  const database = await openDatabase(url);
  const clock = (options.clock as ManualClock | undefined) ?? new ManualClock(ms('06:00'));
  const app = await startServices({
    database,
    clock,
    roles: ROLES,
    lanes: 0,
    host: '127.0.0.1',
    port: 0,
    debounceMs: 2000,
    corsOrigins: [],
    rateLimit: 100_000,
    ...options,
  });
  Logger.overrideLogger(false);
  return {
    url,
    app,
    clock,
    database,
    http: new Http(await app.getUrl()),
    /** Moves the clock and returns the plans that the controller then issues. */
    async tick(time = clock.time) {
      clock.time = time;
      const plans: Plan[] = [];
      while (await app.get(Scheduler).planNextDue((plan) => plans.push(plan)));
      return plans;
    },
    stop: () => app.close().then(() => database.destroy()),
  };
}
