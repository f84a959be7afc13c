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

  it('two replicas ingest, plan and rebuild through a pool of 3, and outlive the pooler', async () => {
    pooler = await Pooler.start(await newDatabase(), 3);
    const env = { DATABASE_URL: pooler.url, SHIFTLOOP_DEBOUNCE_MS: '0' };
    const [one, other] = await Promise.all([serve([], env), serve([], env)]);
    await one.http.define(shop({ start: '2100-01-04T06:00:00Z' }));
    await pooler.restart();
    await eventually(() =>
      other.http.send({ ...order(5, '2100-01-04T14:00:00Z'), time: undefined, id: 'once' }),
    );
    expect((await eventually(() => one.http.ok('POST', '/plants/shop/plans'))).orders).toHaveLength(
      1,
    );
    expect((await runJson(['rebuild'], env)).plants).toHaveLength(1);
    for (const { stop } of [one, other]) expect((await stop()).status).toBe(0);
  });
});
