import {
  canonicalJson,
  HOUR,
  type Incoming,
  parsePlant,
  viewState,
  type WellFormed,
} from '@shiftloop/plant';
import {
  EventLog,
  HeadStart,
  Intake,
  openDatabase,
  snapshotOf,
  Snapshots,
  StateReader,
  StoreSettings,
  Suppositions,
} from '@shiftloop/store';
import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { newDatabase } from '@test/database';
import { eventually } from '@test/eventually';
import { event, incoming, iso, ms, shop, Twin } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import fc from 'fast-check';
import { bigintArray, textArray, timeArray } from '../libs/store/src/database/arrays';
import { LogWriter } from '../libs/store/src/log/log-writer';

let services: TestServices;
let intake: Intake;
let states: StateReader;
let snapshots: Snapshots;

beforeAll(async () => {
  services = await runServices();
  services.clock.time = ms('06:00') + 48 * HOUR;
  [intake, states, snapshots] = [
    services.app.get(Intake),
    services.app.get(StateReader),
    services.app.get(Snapshots),
  ];
});
afterAll(() => services.stop());

const made = (clock: string, id: string, plant: string) =>
  incoming(event(iso(clock), 'production.reported', { operation: 'weld', quantity: 1 }), id, plant);

describe('the schema', () => {
  it('is migrated once when four replicas start together, and matches the entities', async () => {
    const url = await newDatabase();
    const replicas = await Promise.all([1, 2, 3, 4].map(() => openDatabase(url)));
    const [database] = replicas;
    expect(await database!.query('SELECT FROM shiftloop_migrations')).toHaveLength(
      database!.migrations.length,
    );
    expect((await database!.driver.createSchemaBuilder().log()).upQueries).toEqual([]);
    await Promise.all(replicas.map((replica) => replica.destroy()));
  });
});

it('Postgres reads any array of texts, numbers or times as it was sent', async () => {
  const texts = fc.oneof(
    fc.array(fc.oneof(fc.string(), fc.constantFrom('NULL', '"', '\\', '{}', ' '))),
    fc.array(fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\0', ''))),
  );
  const times = fc.array(fc.integer({ min: 0, max: Date.UTC(2200, 0, 1) }));
  await fc.assert(
    fc.asyncProperty(texts, fc.array(fc.maxSafeInteger()), times, async (a, b, c) => {
      const rows = await services.database.query(
        'SELECT $1::text[] AS a, $2::bigint[] AS b, $3::timestamptz[] AS c',
        [textArray(a), bigintArray(b), timeArray(c)],
      );
      expect(rows).toEqual([{ a, b: b.map(String), c: c.map((time) => new Date(time)) }]);
    }),
  );
});

describe('live state', () => {
  it('equals the fold in time order and a rebuild, for any arrival order, duplicates and snapshots', async () => {
    const arrivals = anyEvents(40, 25).chain((events) =>
      fc.subarray(events).chain((repeats) => {
        const all = [...events, ...repeats];
        const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 4 }), anyTime(40)), {
          minLength: all.length,
          maxLength: all.length,
        });
        return fc.tuple(
          fc.constant(events),
          fc.shuffledSubarray(all, { minLength: all.length }),
          steps,
        );
      }),
    );
    let runs = 0;
    await fc.assert(
      fc.asyncProperty(anyPlant, arrivals, async (file, [events, arrived, steps]) => {
        const plant = { ...file, id: `plant-${runs++}` };
        await intake.define(parsePlant(plant), 'test');
        const queue = [...arrived];
        for (const [size, at] of steps) {
          if (queue.length === 0) break;
          await intake.receive(queue.splice(0, size).map((sent) => incoming(sent, '', plant.id)));
          const { state, position } = await states.read(plant.id, { at });
          await snapshots.save(state.definition.id, position, [snapshotOf(state)]);
        }

        const live = await states.read(plant.id);
        expect(live.position).toBe(events.length + 1);
        const expected = new Twin(plant, ...events).state(
          new Date(services.clock.time).toISOString(),
        );
        expect(viewState(live.state, 0)).toEqual(viewState(expected, 0));
        await snapshots.dropAll(plant.id);
        expect(canonicalJson((await states.read(plant.id)).state)).toBe(canonicalJson(live.state));
      }),
    );
  });

  it('is not stored if a late event came in while it was being folded', async () => {
    await intake.define(parsePlant(shop({ id: 'race' })), 'test');
    const stale = await states.read('race');
    await intake.receive([made('07:00', 'late', 'race')]);
    await snapshots.save(stale.state.definition.id, stale.position, [snapshotOf(stale.state)]);
    expect(await snapshots.times('race')).toEqual([]);
  });

  it('is stored only up to a late event that is being written at that moment', async () => {
    await intake.define(parsePlant(shop({ id: 'overtaken' })), 'test');
    const readings = await Promise.all(
      ['06:59', '07:00'].map((clock) => states.read('overtaken', { at: ms(clock) })),
    );
    let saving;
    await services.database.transaction(async (transaction) => {
      const writer = await LogWriter.lock(transaction, ['overtaken']);
      const late = { ...(made('07:00', 'late', 'overtaken') as WellFormed), origin: 'test' };
      await writer.append([late], 0, services.app.get(StoreSettings));
      saving = snapshots.save(
        'overtaken',
        1,
        readings.map(({ state }) => snapshotOf(state)),
      );
      const waiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
      await eventually(async () => expect(await services.database.query(waiting)).toHaveLength(1));
    });
    await saving;
    expect(await snapshots.times('overtaken')).toEqual([ms('06:59')]);
  });

  it('rewinds only to the last snapshot before a late event', async () => {
    await intake.define(parsePlant(shop({ id: 'rewind' })), 'test');
    for (const clock of ['07:00', '08:00', '09:00'])
      await intake.receive(
        Array.from({ length: 600 }, (_, index) => made(clock, `${clock} ${index}`, 'rewind')),
      );
    await states.read('rewind');
    expect(await snapshots.times('rewind')).toHaveLength(3);
    await intake.receive([made('08:30', 'late', 'rewind')]);
    expect(await snapshots.times('rewind')).toEqual([ms('08:00') - 1]);
    expect((await states.read('rewind')).state.materials.get('frame')!.produced).toBe(1801);
  });
});

describe('a large batch', () => {
  /** Reports that are spread evenly over some hours of the plant's first days. */
  const reports = (plant: string, name: string, from: number, hours: number, count = 1000) =>
    Array.from({ length: count }, (_, index) => {
      const time = ms('06:00') + Math.round((from + (hours * index) / count) * HOUR);
      const data = { operation: 'weld', quantity: 1, scrap: index % 3 };
      const sent = event(new Date(time).toISOString(), 'production.reported', data);
      return incoming(sent, `${name} ${index}`, plant);
    });
  const load = async (batch: Incoming[]) => {
    await intake.receive(batch);
    await services.app.get(HeadStart).settled();
  };
  const fromScratch = async (plant: string, at: number) => {
    const head = await services.app.get(EventLog).head(plant);
    return canonicalJson(await states.fold(await states.initial(plant, head), head, at));
  };

  it('has its repeats and conflicts found, within itself and in the log', async () => {
    await intake.define(parsePlant(shop({ id: 'repeats' })), 'test');
    const [first, second, third] = ['a', 'b', 'c'].map((id) => reports('repeats', id, 0, 1, 500));
    const conflict = (id: string) => made('12:00', id, 'repeats');
    const rejected = [{ index: 500, reason: expect.stringContaining('conflict') }];
    expect(await intake.receive([...first!, conflict('a 7')])).toMatchObject({
      accepted: 500,
      rejected,
    });
    expect(await intake.receive([...second!, conflict('a 8')])).toMatchObject({
      accepted: 500,
      rejected,
    });
    expect(await intake.receive([...third!, third![0]!, first![0]!])).toEqual({
      accepted: 500,
      duplicates: 2,
      rejected: [],
      positions: new Map([['repeats', 1501]]),
    });
  });

  it('leaves a snapshot near its end, which outlasts a next batch that overlaps a little', async () => {
    await intake.define(parsePlant(shop({ id: 'backlog' })), 'test');
    for (const from of [0, 9.5, 19, 28.5]) await load(reports('backlog', `${from}`, from, 10));
    expect(await snapshots.times('backlog')).toEqual(
      [9, 18.5, 28, 37.5].map((hours) => ms('06:00') + hours * HOUR - 1),
    );
  });

  it('is not folded if that means reading much of the log again', async () => {
    await intake.define(parsePlant(shop({ id: 'shuffled' })), 'test');
    for (const name of 'abcd') await load(reports('shuffled', name, 0, 40));
    expect(await snapshots.times('shuffled')).toEqual([]);
  });

  it('leaves only snapshots that equal a fold of the stored log, whatever comes before, with and after it', async () => {
    const arrivals = fc.array(
      fc.record({ from: fc.nat(4), isLarge: fc.boolean(), waits: fc.boolean() }),
      { minLength: 2, maxLength: 3 },
    );
    let [runs, checked] = [0, 0];
    await fc.assert(
      fc.asyncProperty(anyPlant, anyEvents(40, 25), arrivals, async (file, events, batches) => {
        const id = `large-${runs++}`;
        await intake.define(parsePlant({ ...file, id }), 'test');
        for (const [index, { from, isLarge, waits }] of batches.entries()) {
          const own = events.filter((_, number) => number % batches.length === index);
          await intake.receive([
            ...own.map((sent) => incoming(sent, '', id)),
            ...(isLarge || index === 0 ? reports(id, `${index}`, 8 * from, 10) : []),
          ]);
          if (!waits && index < batches.length - 1) continue;
          await services.app.get(HeadStart).settled();
          for (const time of await snapshots.times(id)) {
            const stored = await snapshots.latest(id, time, Number.MAX_SAFE_INTEGER);
            expect(canonicalJson(stored)).toBe(await fromScratch(id, time));
            checked++;
          }
        }
      }),
      { numRuns: Number(process.env.RUNS ?? 12) },
    );
    expect(checked).toBeGreaterThan(3);
  });

  it('gives the same state supposed as stored, with ties across the pages of the log', async () => {
    await intake.define(parsePlant(shop({ id: 'ties' })), 'test');
    const clocks = ['07:00', '08:00', '09:00'];
    await load(
      clocks.flatMap((clock) =>
        Array.from({ length: 1500 }, (_, index) => made(clock, `${clock} ${index}`, 'ties')),
      ),
    );
    await snapshots.dropAll('ties');
    const scrap = clocks.map((clock) =>
      incoming(
        event(iso(clock), 'production.reported', { operation: 'weld', quantity: 0, scrap: 9 }),
        clock,
        'ties',
      ),
    );
    const at = ms('10:00');
    const supposed = await services.app.get(Suppositions).stateWith(
      'ties',
      scrap.map((one: any) => one.event),
      { at, position: 4501 },
    );
    await load(scrap);
    expect(canonicalJson(supposed)).toBe(await fromScratch('ties', at));
  });
});

describe('eight writers', () => {
  it('leave gapless logs, in which a tailing reader misses nothing', async () => {
    const plants = ['left', 'right'];
    for (const id of plants) await intake.define(parsePlant(shop({ id })), 'test');
    const writers = Array.from({ length: 8 }, async (_, writer) => {
      const order = writer % 2 === 0 ? plants : plants.toReversed();
      for (let batch = 0; batch < 20; batch++)
        await intake.receive(order.map((plant) => made('07:00', `${writer} ${batch}`, plant)));
    });

    const seen: number[] = [];
    const reader = async () => {
      while (seen.length < 161) {
        const page = await services.app
          .get(EventLog)
          .page('left', { after: seen.at(-1), limit: 50 });
        seen.push(...page.map(({ position }) => position));
        expect(seen.at(-1)).toBe(seen.length);
        await states.read('left');
      }
    };
    await Promise.all([...writers, reader()]);
    for (const plant of plants)
      expect((await states.read(plant)).state.materials.get('frame')!.produced).toBe(160);
  });
});
