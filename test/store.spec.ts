import { canonicalJson, HOUR, parsePlant, viewState } from '@shiftloop/plant';
import {
  EventLog,
  Intake,
  openDatabase,
  snapshotOf,
  Snapshots,
  StateReader,
} from '@shiftloop/store';
import { anyEvents, anyPlant, anyTime } from '@test/arbitraries';
import { newDatabase } from '@test/database';
import { event, incoming, iso, ms, shop, Twin } from '@test/plants';
import { runServices, type TestServices } from '@test/services';
import fc from 'fast-check';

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

  it('rewinds only to the last snapshot before a late event', async () => {
    await intake.define(parsePlant(shop({ id: 'rewind' })), 'test');
    await intake.receive(
      ['07:00', '08:00', '09:00'].flatMap((clock) =>
        Array.from({ length: 600 }, (_, index) => made(clock, `${clock} ${index}`, 'rewind')),
      ),
    );
    await states.read('rewind');
    expect(await snapshots.times('rewind')).toHaveLength(3);
    await intake.receive([made('08:30', 'late', 'rewind')]);
    expect(await snapshots.times('rewind')).toEqual([ms('08:00') - 1]);
    expect((await states.read('rewind')).state.materials.get('frame')!.produced).toBe(1801);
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
