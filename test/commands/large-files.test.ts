// On the build, because only there does a reading thread have a file to start from.
import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../packages/server/dist/core/log.js';
import { openSheets } from '../../packages/server/dist/shop/sheets/live-sheets.js';
import { workbook } from '../../packages/server/src/shop/sheets/formats/workbook.fixture.js';
import { saved } from '../../packages/server/src/shop/sheets/saved-file.fixture.js';

const rows = (price) => [
  ['sku', 'name', 'price', 'currency'],
  ...Array.from({ length: 2500 }, (_, index) => [`sku-${index}`, 'Café', price, 'EUR']),
];

it('reads large files and workbooks in a thread, and keeps the last good one', async () => {
  const started = vi.fn();
  process.on('worker', started);
  onTestFinished(() => process.off('worker', started));
  const logs = [];
  const catalog = saved(rows(5).join('\n'));
  const sheets = await openSheets(
    { catalog },
    createLog('error', { write: (line) => logs.push(line) }),
  );
  const afterSaving = async (content) => {
    writeFileSync(catalog, content);
    await sheets.refresh().then(sheets.refresh);
    return [sheets.catalog.size, sheets.catalog.get('sku-0').price, started.mock.calls.length];
  };
  expect(sheets.catalog.get('sku-2499')).toMatchObject({ name: 'Café', price: 500 });
  expect(await afterSaving(rows('ask').join('\n'))).toEqual([2500, 500, 2]);
  expect(logs).toEqual([expect.stringContaining('catalog.csv row 2: price')]);
  expect(await afterSaving(workbook({ Items: rows(6).slice(0, 3) }))).toEqual([2, 600, 3]);
  expect(await afterSaving(rows(7).slice(0, 2).join('\n'))).toEqual([1, 700, 3]);
});
