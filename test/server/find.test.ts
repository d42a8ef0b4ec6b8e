import { describe, expect, it } from 'vitest';
import { newId } from '../../packages/server/src/core/ids.js';
import { DAY, isoTime } from '../../packages/server/src/core/time.js';
import { exportOf } from '../support/export.js';
import { keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const MARIA = { firstName: 'María', lastName: 'García', email: 'M.Garcia_1@Example.com' };
const JOHN = {
  firstName: 'John',
  lastName: 'Smith',
  email: 'js@example.com',
  business: 'Kiln Ltd',
};

const ADDRESS = { street: '1 Main St', city: 'San Jose', state: 'CA', zip: '95131', country: 'US' };

async function shop(options) {
  const scene = await stage({ sweeping: false, ...options });
  const { checkouts, core } = scene.payflow;
  const { queries } = core.database;
  return {
    ...scene,
    checkouts,
    core,
    queries,
    sellTo: async (buyer) => (await scene.buyer.buy({}, { buyer })).id,
    find: async (find, query) =>
      (await checkouts.list({ find, ...query })).data.map(({ id }) => id),
    words: async () =>
      (await queries.selectFrom('payflow_words').select('word').execute()).map(({ word }) => word),
  };
}

describe('finding a checkout', () => {
  it('goes by the starts of names and addresses, which `search` does not', async () => {
    const { sellTo, find, checkouts } = await shop();
    const maria = await sellTo(MARIA);
    const john = await sellTo({ ...JOHN, address: { ...ADDRESS, name: 'Søren Garcia' } });
    for (const [text, ids] of [
      ['Smith', [john]],
      ['maría garcia', [maria]],
      ['garcia mar', [maria]],
      ['GARC', [john, maria]],
      ['soren', [john]],
      ['kiln smi', [john]],
      ['m.garcia_', [maria]],
      ['JS@ex', [john]],
      ['mith', []],
      ['maria smith', []],
      ['example.com', []],
      ...['%', '_', '"', '\\', '#', "'; --"].map((sign) => [sign, []]),
    ])
      expect([text, await find(text)]).toEqual([text, ids]);
    expect((await checkouts.list({ search: 'Smith' })).data).toEqual([]);
    await expect(find('Smith', { search: 'Smith' })).rejects.toThrow('cannot be combined');
  });

  it('goes by all that `search` takes, and by the PNREF of any operation', async () => {
    const { buyer, find, checkouts } = await shop();
    const { id } = await buyer.buy({ reference: 'INV-1001' }, { buyer: MARIA });
    await buyer.buy();
    const { orderNumber, operations } = await checkouts.refund(id, keyed());
    const [sale, refund] = operations;
    const texts = [id, orderNumber, 'INV-1001', MARIA.email, sale.ppref, sale.pnref];
    for (const text of [...texts, 'inv-1001', refund.pnref.toLowerCase()])
      expect(await find(text)).toEqual([id]);
    expect(await find('inv-1001', { reference: 'INV-1002' })).toEqual([]);
    expect((await checkouts.list({ search: 'inv-1001' })).data).toEqual([]);
  });

  it('pages through rare and common names alike, with the other filters', async () => {
    const { sellTo, checkouts, core, queries, simulator } = await shop();
    const paid = await core.checkouts.get(await sellTo(MARIA));
    const model = await queries.selectFrom('payflow_checkouts').selectAll().executeTakeFirst();
    // Enough for each way of reading to have its turn. The newest 8,200 have no Smith.
    const newest = simulator.now() - DAY;
    const copies = Array.from({ length: 12_000 }, (_, index) => {
      const time = newest - index;
      const names = [index % 10 ? 'john' : 'ann', index > 8200 && index % 3 ? 'smith' : 'jones'];
      const status = index % 401 ? 'paid' : 'refunded';
      return {
        id: newId('chk', time),
        time,
        names,
        status,
        email: `${names.join('.')}@example.com`,
      };
    });
    const { operations, ...rest } = paid;
    for (let start = 0; start < copies.length; start += 1000) {
      const rows = copies.slice(start, start + 1000).map(({ id, names, status, email }) => ({
        ...model,
        id,
        status,
        email,
        name_words: JSON.stringify(names),
        pnrefs: '[]',
        data: JSON.stringify({ ...rest, id, operations: [] }),
      }));
      await core.database.write((all) =>
        all.insertInto('payflow_checkouts').values(rows).execute(),
      );
    }

    const has =
      (...starts) =>
      ({ names }) =>
        starts.every((start) => names.some((name) => name.startsWith(start)));
    const from = copies[9000].time;
    for (const [query, matches] of [
      [{ find: 'jo' }, has('jo')],
      [{ find: 'jo', status: 'refunded' }, has('jo')],
      [{ find: 'smith jo' }, has('smith', 'jo')],
      [{ find: 'smith', status: 'refunded' }, has('smith')],
      [{ find: 'john.s' }, has('john', 's')],
      [{ find: 'john.', status: 'refunded' }, has('john')],
      [
        { find: 'ann smith', createdFrom: isoTime(from) },
        (copy) => has('ann', 'smith')(copy) && copy.time >= from,
      ],
    ]) {
      const limit = query.status ? 5 : 40;
      const first = await checkouts.list({ ...query, limit });
      const second = await checkouts.list({ ...query, limit, cursor: first.nextCursor });
      const expected = copies.filter(
        (copy) => matches(copy) && copy.status === (query.status ?? copy.status),
      );
      expect([query, [...first.data, ...second.data].map(({ id }) => id)]).toEqual([
        query,
        expected.slice(0, 2 * limit).map(({ id }) => id),
      ]);
    }
    expect((await checkouts.list({ find: 'jo', env: 'live' })).data).toEqual([]);
  });
});

describe('the index of names', () => {
  it('takes the longest names that a record can hold', async () => {
    const { sellTo, find, core } = await shop();
    const id = await sellTo(MARIA);
    const business = String.fromCodePoint(
      ...Array.from({ length: 900 }, (_, at) => 0x4e00 + at * 7),
    );
    await core.checkouts.update(id, (draft) => void (draft.buyer.business = `\0\ud800${business}`));
    expect([await find('garcia'), await find(business.slice(5, 9))]).toEqual([[id], [id]]);
  });

  it("forgets a name that leaves its record, and no other buyer's", async () => {
    const { sellTo, find, words, core } = await shop();
    const [maria, john] = [await sellTo(MARIA), await sellTo(JOHN)];
    await core.checkouts.update(maria, (draft) => {
      delete draft.buyer;
      delete draft.shippingAddress;
    });
    expect((await words()).filter((word) => /maria|garcia/.test(word))).toEqual([]);
    expect([await find('m'), await find('smith')]).toEqual([[], [john]]);
  });

  it('is purged with a checkout that the buyer left', async () => {
    const { buyer, core, words, pass, payflow } = await shop();
    const { id } = await buyer.start();
    await core.checkouts.update(id, (draft) => void (draft.buyer = MARIA));
    expect((await words()).sort()).toEqual(['garcia', 'maria']);
    await pass(31 * DAY);
    await payflow.purge();
    expect(await words()).toEqual([]);
  });

  it('is filled for older rows at the next start, which enters no money again', async () => {
    const first = await shop();
    const [maria, damaged] = [await first.sellTo(MARIA), await first.sellTo(JOHN)];
    const update = first.queries.updateTable('payflow_checkouts');
    await update.set({ name_words: null, pnrefs: null }).execute();
    await update.set({ data: '{' }).where('id', '=', damaged).execute();
    expect(await first.words()).toEqual([]);

    const { find, payflow } = await shop({ databaseUrl: first.databaseUrl });
    expect(await find('garcia')).toEqual([maria]);
    expect(await exportOf(payflow)).toHaveLength(2);
  });
});
