import { describe, expect, it, onTestFinished } from 'vitest';
import { checkoutSheet, checkoutTable } from '../../packages/server/src/cli/merchant/views.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { exportOf, rowsIn } from '../support/export.js';
import { startMailServer } from '../support/mail-server.js';
import { stage } from '../support/stage.js';

const LOS_ANGELES = 'America/Los_Angeles';
const NEW_YEARS_EVE = '2026-12-31T19:00:00-08:00';

/** A shop whose clock stands at the time of its latest sale. */
async function shop(options = { timeZone: LOS_ANGELES }) {
  let now = Date.parse(NEW_YEARS_EVE);
  const simulator = await startSimulator({ now: () => now });
  onTestFinished(() => simulator.close());
  const scene = await stage({ simulator, sweeping: false, ...options });
  async function sellAt(time, fields) {
    now = Date.parse(time);
    return (await scene.buyer.buy(fields)).id;
  }
  return { ...scene, ...scene.payflow, sellAt };
}

const daysWithSales = ({ data }) =>
  data[0].days.flatMap(({ date, payments }) => (payments ? `${date}: ${payments}` : []));

describe("the shop's time zone", () => {
  it("decides which month's export a sale is in, across a change to summer time", async () => {
    const scene = await shop();
    for (const time of [
      NEW_YEARS_EVE,
      '2027-01-31T17:30:00-08:00',
      '2027-03-01T00:00:00-08:00',
      '2027-03-31T23:59:59.999-07:00',
      '2027-04-01T00:00:00-07:00',
    ])
      await scene.sellAt(time);
    const dates = async (from, to, timeZone) =>
      (await exportOf(scene, { from, to, timeZone })).map((row) => `${row.date} ${row.time_zone}`);
    const local = (...times) => times.map((time) => `${time} ${LOS_ANGELES}`);

    expect(await dates(undefined, '2026-12-31')).toEqual(local('2026-12-31 19:00:00'));
    expect(await dates('2027-01-01', '2027-01-31')).toEqual(local('2027-01-31 17:30:00'));
    expect(await dates('2027-02-01', '2027-02-28')).toEqual([]);
    expect(await dates('2027-03-01', '2027-03-31')).toEqual(
      local('2027-03-01 00:00:00', '2027-03-31 23:59:59'),
    );
    expect(await dates('2027-04-01')).toEqual(local('2027-04-01 00:00:00'));
    expect(await dates('2027-01-01', '2027-01-31', 'UTC')).toEqual(['2027-01-01 03:00:00 UTC']);
    // In UTC this range would end before it starts.
    expect(await dates(NEW_YEARS_EVE, '2026-12-31')).toHaveLength(1);
  });

  it('gives the takings their days, unless the request names another zone', async () => {
    const { sellAt, reports } = await shop();
    await sellAt('2027-03-14T07:59:59Z');
    await sellAt('2027-03-14T18:14:59Z');
    await sellAt('2027-03-14T18:15:00Z');
    await reports.takings();
    await sellAt('2027-03-15T07:00:00Z');

    const takings = await reports.takings();
    expect([takings.timeZone, ...daysWithSales(takings)]).toEqual([
      LOS_ANGELES,
      '2027-03-13: 1',
      '2027-03-14: 2',
      '2027-03-15: 1',
    ]);
    const nepal = await reports.takings({ timeZone: 'Asia/Kathmandu' });
    expect([nepal.timeZone, ...daysWithSales(nepal)]).toEqual([
      'Asia/Kathmandu',
      '2027-03-14: 2',
      '2027-03-15: 2',
    ]);
  });

  it('keeps the whole first day in the takings, when the 30 days have an extra hour', async () => {
    const { sellAt, reports } = await shop();
    await sellAt('2027-10-08T23:59:59-07:00');
    await sellAt('2027-10-09T00:00:00-07:00');
    await sellAt('2027-11-07T23:59:59-08:00');
    const takings = await reports.takings();
    expect(daysWithSales(takings)).toEqual(['2027-10-09: 1', '2027-11-07: 1']);
    expect(takings.data[0].payments).toBe(2);
  });

  it.for([
    [LOS_ANGELES, /December 31, 2026 at 7:00\sPM PST/, '2026-12-31 19:00 PST', '2026-12-31'],
    [undefined, /January 1, 2027 at 3:00\sAM UTC/, '2027-01-01 03:00Z', '2027-01-01'],
  ])('as %s dates receipts, commands and lists', async ([timeZone, receipt, printed, day]) => {
    const { sellAt, url, checkouts, record } = await shop({ timeZone });
    const id = await sellAt(NEW_YEARS_EVE);
    expect(await (await fetch(`${url}/checkouts/${id}/receipt`)).text()).toMatch(receipt);
    expect(checkoutTable([await record(id)], timeZone)).toContain(printed);
    expect(checkoutSheet(await record(id), timeZone)).toContain(printed);
    const count = async (query) => (await checkouts.list(query)).data.length;
    expect([await count({ createdFrom: day }), await count({ createdBefore: day })]).toEqual([
      1, 0,
    ]);
    expect(await count({ createdBefore: '2027-01-01' })).toBe(timeZone ? 1 : 0);
  });

  it("dates the end of a hold in the merchant's mail", async () => {
    const { settings, mails } = await startMailServer();
    const scene = await shop({ ...settings, timeZone: LOS_ANGELES, intents: 'authorization' });
    await scene.sellAt(NEW_YEARS_EVE, { intent: 'authorization' });
    await scene.pass();
    expect(mails[0].text).toContain('capture it before 2027-01-29 (America/Los_Angeles).');
  });

  it('is told to the desk, and the routes take another or refuse a wrong one', async () => {
    const secret = 'k'.repeat(32);
    const scene = await shop({ timeZone: LOS_ANGELES, apiKey: secret, deskPassword: secret });
    await scene.sellAt(NEW_YEARS_EVE);
    const session = await scene.buyer.post(
      '/desk/session',
      { password: secret },
      { origin: new URL(scene.url).origin },
    );
    expect(session.body.timeZone).toBe(LOS_ANGELES);

    const get = (path) =>
      fetch(`${scene.url}/admin/${path}`, { headers: { authorization: `Bearer ${secret}` } });
    const takings = await (await get('takings.json?timeZone=Asia/Kolkata')).json();
    expect(daysWithSales(takings)).toEqual(['2027-01-01: 1']);
    const [row] = rowsIn(await (await get('export.csv?timeZone=Asia/Kolkata')).text());
    expect(row.date).toBe('2027-01-01 08:30:00');
    expect(Object.keys(row).slice(17, 20)).toEqual(['env', 'time_zone', 'priced_by']);
    for (const path of ['takings.json', 'export.csv']) {
      const refusal = await get(`${path}?timeZone=Pacific`);
      expect(refusal.status).toBe(400);
      expect((await refusal.json()).error.message).toContain('timeZone: must name a time zone');
    }
  });
});
