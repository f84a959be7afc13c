import { runJson, serve } from '@test/cli';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { describeUnless } from '@test/optional-suite';
import { order, shop } from '@test/plants';
import { Pooler, POOLER_MISSING } from '@test/pooler';
import { openDatabase } from '@shiftloop/store';

describeUnless(POOLER_MISSING, 'behind PgBouncer in transaction mode', () => {
  let pooler: Pooler;
  afterEach(() => pooler.stop());

  it.each([3, 1])(
    'four replicas migrate together through a pool of %i',
    async (size) => {
      pooler = await Pooler.start(await newDatabase(), size);
      const replicas = await Promise.all([1, 2, 3, 4].map(() => openDatabase(pooler.url)));
      for (const replica of replicas) expect(await replica.query('TABLE plants')).toEqual([]);
      await Promise.all(replicas.map((replica) => replica.destroy()));
    },
    20_000,
  );

  it.each([3, 1])(
    'two replicas ingest, plan more plants than that at once, and rebuild through a pool of %i',
    async (size) => {
      pooler = await Pooler.start(await newDatabase(), size);
      const env = { DATABASE_URL: pooler.url, SHIFTLOOP_DEBOUNCE_MS: '0' };
      const replicas = await Promise.all([serve([], env), serve([], env)]);
      const plants = ['a', 'b', 'c', 'd', 'e', 'f'];
      await pooler.restart();
      await Promise.all(
        plants.map(async (id, index) => {
          const { http } = replicas[index % 2]!;
          await eventually(() => http.define(shop({ id, start: '2100-01-04T06:00:00Z' })));
          await http.send({ ...order(5, '2100-01-04T14:00:00Z'), time: undefined }, id);
          expect((await http.ok('POST', `/plants/${id}/plans`)).orders).toHaveLength(1);
        }),
      );
      expect((await runJson(['rebuild'], env)).plants).toHaveLength(plants.length);
      for (const { stop } of replicas) expect((await stop()).status).toBe(0);
    },
    60_000,
  );
});
