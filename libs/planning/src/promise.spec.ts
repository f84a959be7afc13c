import { issue } from '@test/planning';
import { iso, order, shop, THREE_SHIFTS, Twin } from '@test/plants';
import { InlineDecider, Planner, promise } from '.';

const FILE = shop({ calendar: { shifts: [THREE_SHIFTS[0]] } });
// Of 16 frames a day, today's and half of tomorrow's are taken.
const BOOK = [order(24, iso('10:00', 6))];

async function ask(request: object, file: object = FILE) {
  const planner = new Planner(await InlineDecider.load());
  return promise(
    new Twin(file, ...BOOK).state(iso('06:00')),
    { material: 'frame', quantity: 12, ...request },
    (state) => planner.plan(state, { position: 0, revision: 1 }),
  );
}

describe('a promise', () => {
  it('is the first time that delays no other order, and holds once it is placed', async () => {
    const { earliest } = await ask({});
    expect(earliest).toBe(iso('08:00', 7));
    const twin = new Twin(FILE, ...BOOK, order(12, earliest!, { order: 'new' }));
    const { orders } = await issue(twin, iso('06:00'));
    expect(orders).toMatchObject([{ lateHours: 0 }, { lateHours: 0 }]);
  });

  it('may delay less urgent orders, and says by how much', async () => {
    expect(await ask({ priority: 1, due: iso('12:00') })).toEqual({
      earliest: iso('12:00'),
      expected: iso('12:00'),
      delays: [{ order: 'o1', hours: 22 }],
    });
  });

  it('is refused with the reason', async () => {
    expect(await ask({}, { ...FILE, operations: [] })).toEqual({
      earliest: null,
      because: 'no operation makes it',
    });
    await expect(ask({ material: 'sofa' })).rejects.toThrow('unknown material "sofa"');
  });
});
