import type { Browser, Page } from 'playwright-core';
import { CHROMIUM, launchBrowser, seriousViolations } from '@test/browser';
import { ApiKeys } from '@shiftloop/store';
import { eventually } from '@test/eventually';
import { describeUnless } from '@test/optional-suite';
import { event, iso, ms, order, shop, WELD, welder } from '@test/plants';
import { runServices, type TestServices } from '@test/services';

const MARKUP = '<img src=x onerror="document.title=1">';
const PLANT = shop({
  timeZone: 'Etc/GMT-2',
  calendar: {
    shifts: [
      { id: 'early', from: '08:00', to: '16:00' },
      { id: 'late', from: '16:00', to: '00:00' },
    ],
  },
  workers: [welder('w1', { name: MARKUP }), welder('w2'), welder('w3')],
  operations: [{ ...WELD, machines: ['m1', 'm2'] }],
});

// The tests are one supervisor's morning, and run in order on one page that is never reloaded.
describeUnless(
  CHROMIUM ? undefined : 'install Chromium, or set CHROMIUM to its path',
  'the dashboard',
  () => {
    let services: TestServices;
    let browser: Browser;
    let page: Page;
    const faults: string[] = [];
    let loads = 0;

    const click = (name: string | RegExp, role: 'button' | 'link' = 'button') =>
      page.getByRole(role, { name, exact: true }).first().click();
    const field = (label: string) => page.getByRole('dialog').getByLabel(label, { exact: true });
    const shows = (text: string | RegExp) => page.getByText(text).first().waitFor();
    const board = async () =>
      (
        await page.getByRole('table', { name: 'Shift board' }).locator('tbody tr').allInnerTexts()
      ).map((row) => row.replace(/\s+/g, ' ').trim());
    const send = async () => {
      await click('Send');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    };
    const replan = () => services.tick(services.clock.time + 5000);

    beforeAll(async () => {
      [services, browser] = await Promise.all([runServices(), launchBrowser()]);
      page = await browser.newPage({
        timezoneId: 'America/Chicago',
        viewport: { width: 820, height: 1180 },
      });
      page.setDefaultTimeout(20_000);
      page.on('pageerror', ({ message }) => faults.push(message)).on('load', () => loads++);
      page.on(
        'request',
        (request) => request.url().startsWith(services.http.url) || faults.push(request.url()),
      );
      await page.goto(services.http.url);
    });
    afterAll(async () => {
      await browser.close();
      await services.stop();
    });
    afterEach(() => expect({ faults, loads }).toEqual({ faults: [], loads: 1 }));

    it("takes a plant file while it is empty, and shows the board in the plant's zone, with markup as text", async () => {
      await shows('No plant yet');
      expect(await seriousViolations(page)).toEqual([]);
      await page.getByLabel('Plant file').setInputFiles({
        name: 'plant.json',
        mimeType: 'application/json',
        buffer: Buffer.from(JSON.stringify(PLANT)),
      });
      await shows('There is no plan for this period yet');
      await services.http.send([
        order(32),
        event(iso('05:00'), 'pin.placed', {
          pin: 'ban',
          mode: 'forbid',
          worker: 'w3',
          operation: 'weld',
          from: iso('06:00'),
        }),
      ]);
      await replan();
      await eventually(async () =>
        expect(await board()).toEqual([
          `${MARKUP} (w1) 08:00–16:00 weld m1 8 16 Pin`,
          'w2 08:00–16:00 weld m2 8 16 Pin',
        ]),
      );
      expect(await page.locator('img').count()).toBe(0);
    });

    it('changes the board when an absence is reported by keyboard', async () => {
      services.clock.time = ms('07:59');
      await click('Remove');
      await eventually(async () =>
        expect(await page.getByLabel('Go to a time').inputValue()).toBe('2026-01-05T09:59'),
      );
      await page.getByRole('button', { name: 'Absence…' }).press('Enter');
      await page.getByRole('dialog').waitFor();
      expect(await seriousViolations(page)).toEqual([]);
      await page.keyboard.type('w2');
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
      await page.getByRole('dialog').waitFor({ state: 'detached' });
      await replan();
      await eventually(async () =>
        expect((await board()).slice(1)).toEqual(['w3 10:00–16:00 weld m2 6 12 Pin']),
      );

      await click('Stand-ins for w2');
      await page.getByRole('table', { name: 'Stand-ins in welding' }).getByText('w3').waitFor();
      await page.keyboard.press('Escape');
    });

    it('pins an assignment', async () => {
      await click('Pin weld for w3');
      await send();
      await replan();
      await eventually(async () =>
        expect((await board())[1]).toBe('w3 10:00–16:00 weld pinned m2 6 12'),
      );
    });

    it('runs a what-if, and stores nothing', async () => {
      const { position } = await services.http.get('/plants/shop/state');
      await click('What if…');
      await field('Suppose').selectOption('Breakdown');
      await field('Machine').selectOption('m2');
      await click('Add and compare');
      await shows('"m2" is down or holds a batch');
      expect(await page.getByRole('table', { name: 'Changed actions' }).innerText()).toMatch(
        /dropped\s+w3/,
      );
      expect(await seriousViolations(page)).toEqual([]);
      await click('Close');
      expect(await services.http.get('/plants/shop/state')).toMatchObject({ position });
    });

    it('moves back in time, and returns', async () => {
      await page.getByRole('slider').fill('4');
      await shows('◀ Past');
      await eventually(async () => expect((await board())[1]).toMatch(/^w2 08:00–16:00/));
      await click('Back to now');
      await eventually(async () => expect((await board())[1]).toMatch(/^w3/));
    });

    it('previews an upload before it stores it', async () => {
      await click('Upload…');
      await field('File').setInputFiles({
        name: 'o.csv',
        mimeType: 'text/csv',
        buffer: Buffer.from(
          'order,product,qty,due\nA,frame,90,2026-01-05\nB,frame,many,2026-01-06',
        ),
      });
      await field('It holds').selectOption('orders');
      await click('Preview');
      await shows(/row 3.*"many"/);
      expect((await services.http.get('/plants/shop/state')).orders).toHaveLength(1);
      await click('Import 1 events, without the bad rows');
      await shows('Imported 1 events');
      await click('Close');
      await replan();
    });

    it('says that it is stale while the server is away, and goes on after a restart', async () => {
      const { url, clock, http } = services;
      await services.stop();
      await shows('✕ Stale');
      expect(await board()).toHaveLength(2);
      services = await runServices({ url, clock, port: Number(new URL(http.url).port) });
      await shows('● Live');
      await click('Breakdown…');
      await field('Machine').selectOption('m1');
      await field('Reason (optional)').fill(MARKUP);
      await send();
      await replan();
      await eventually(async () => expect(await board()).toHaveLength(1));
    });

    it.each([
      ['Why', 'machine.failed'],
      ['Gantt', 'Absent'],
      ['Skills', '✓ 0.90'],
      ['Stock and orders', '! At risk'],
      ['Machines', '✕ Down'],
      ['Risks', 'Expected MTBF, hours'],
      ['Results', 'No shift has ended yet'],
      [/^Alerts/, `"m1" is down: ${MARKUP}`],
      ['Events', 'pin.placed'],
      ['Shift board', 'pinned'],
    ])(
      'has nothing serious in the accessibility check of %s, and fits a tablet',
      async (view, text) => {
        await click(view, 'link');
        await shows(text);
        expect(await seriousViolations(page)).toEqual([]);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(820);
        expect(await page.locator('img').count()).toBe(0);
      },
    );

    it('says when the plan is a fallback', async () => {
      await services.http.define({ ...PLANT, control: { timeLimitSeconds: 0.001 } } as any);
      await replan();
      await shows('This plan is a fallback');
    });

    it('corrects a dead letter', async () => {
      await services.http.send({
        type: 'stock.counted',
        data: { material: 'frame', quantity: 'x' },
      });
      await services.http.send(order(1));
      await click('Events', 'link');
      await click('Correct…');
      await field('Event').fill((await field('Event').inputValue()).replace('"x"', '77'));
      await click('Resubmit');
      await shows('material frame, quantity 77');
      expect(await services.http.all('/dead-letters?status=open')).toEqual([]);
    });

    it('asks for a key once there are any, and keeps it out of every address', async () => {
      const addresses: string[] = [];
      page.on('request', (request) => addresses.push(request.url()));
      const { key } = await services.app
        .get(ApiKeys)
        .create({ name: 'supervisor', scopes: ['read', 'ingest'], plants: ['shop'] });
      await page.getByLabel('Key').fill('slk_wrong');
      await click('Sign in');
      await shows('the key is unknown or revoked');
      expect(await seriousViolations(page)).toEqual([]);
      await page.getByLabel('Key').fill(key);
      await click('Sign in');
      await shows('● Live');
      await services.http.as(key).send(order(123));
      await shows('quantity 123');
      expect(addresses.some((address) => address.endsWith('/stream'))).toBe(true);
      expect([...addresses, page.url()].join()).not.toContain(key);
    });
  },
);
