import { expect, it, onTestFinished } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { HOUR } from '../../packages/server/src/core/time.js';
import { stage } from '../support/stage.js';

it.each([
  ['cut short', (data) => data.slice(0, 200)],
  ['not a record', () => 'null'],
  ['missing its date', (data) => JSON.stringify({ ...JSON.parse(data), createdAt: undefined })],
  ['missing its order', (data) => JSON.stringify({ ...JSON.parse(data), order: undefined })],
])('a row that is %s is named and skipped, and holds up no other', async (_, damage) => {
  const { buyer, pass, payflow, databaseUrl, logs } = await stage({ sweeping: false });
  const [older, damaged, newer] = [await buyer.start(), await buyer.start(), await buyer.start()];
  const database = await openDatabase(databaseUrl, createLog('silent'));
  onTestFinished(() => database.close());
  const rows = () => database.queries.selectFrom('payflow_checkouts').selectAll();
  const { data } = await rows().where('id', '=', damaged.id).executeTakeFirst();
  await database.write((transaction) =>
    transaction
      .updateTable('payflow_checkouts')
      .set({ data: damage(data) })
      .where('id', '=', damaged.id)
      .execute(),
  );

  await pass(4 * HOUR);
  await pass();
  expect(logs.filter(({ level }) => level === 'error')).toMatchObject([
    { checkoutId: damaged.id, msg: 'skipped an unreadable record' },
  ]);
  const first = await payflow.checkouts.list({ limit: 1 });
  const second = await payflow.checkouts.list({ limit: 1, cursor: first.nextCursor });
  expect([...first.data, ...second.data]).toMatchObject([
    { id: newer.id, status: 'expired' },
    { id: older.id, status: 'expired' },
  ]);
  expect(await rows().where('id', '=', damaged.id).execute()).toMatchObject([
    { data: damage(data) },
  ]);
});
