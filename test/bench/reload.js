import { rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { createLog } from '../../packages/server/dist/core/log.js';
import { openSheets } from '../../packages/server/dist/shop/sheets/live-sheets.js';
import { count, median, ms, timed, times } from './figures.js';
import { scratchFolder } from './processes.js';

const ROWS = 100_000;
const ROUNDS = 5;
const TARGET_MS = 100;

function catalogAt(price) {
  const row = (_, index) =>
    `sku-${index},Mug no. ${index},${price}.50,USD,"Stoneware, 350 ml",1.03,4.00,25`;
  const header = 'sku,name,price,currency,description,tax,shipping,stock';
  return [header, ...Array.from({ length: ROWS }, row)].join('\n');
}

/** The longest that the event loop stands still while an edited catalogue is taken up. */
export async function measure() {
  const catalog = join(scratchFolder(), 'catalog.csv');
  // Written beforehand, so that the garbage from making them is not collected during a reload.
  for (let price = 0; price <= ROUNDS; price += 1)
    await writeFile(`${catalog}.${price}`, catalogAt(price));
  await rename(`${catalog}.0`, catalog);
  const sheets = await openSheets({ catalog }, createLog('silent'));
  const [stalls, durations] = [[], []];
  for (let price = 1; price <= ROUNDS; price += 1) {
    await rename(`${catalog}.${price}`, catalog);
    await sheets.refresh();
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    // The monitor sees a stall only between two of its own ticks.
    await setTimeout(10);
    durations.push(await timed(sheets.refresh));
    await setTimeout(10);
    delay.disable();
    stalls.push(delay.max / 1e6);
    if (sheets.catalog.get(`sku-${ROWS - 1}`).price !== price * 100 + 50)
      throw new Error('The edit was not taken up');
  }
  const [stall, whole] = [Math.max(...stalls), median(durations)];
  return [
    [
      `Longest stall in reloading ${count(ROWS)} rows`,
      ms(stall),
      `The whole reload: ${ms(whole)}`,
      times(stall, whole),
      `At most ${ms(TARGET_MS)}`,
    ],
  ];
}
