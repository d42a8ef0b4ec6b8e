import { spawn, spawnSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { emptyFolder, freePort } from '../support/command.js';
import { exampleIn } from '../support/manual.js';
import { openShop, pay, visitShop } from './journey.fixture.js';

const hasPhp = spawnSync('php', ['--version']).status === 0;

it("sells a variant with the manual's product form", async () => {
  const visit = await visitShop({
    body: exampleIn('docs/reference/widget.md', 'html', 'option[Initials]'),
  });
  await visit.page.getByLabel('Item').selectOption('book');
  await visit.page.getByLabel('Initials').fill('AL');
  await visit.page.getByLabel('Quantity').fill('2');
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.charges()).toEqual(['98.00 USD']);
  expect(visit.calls('do')[0].request.L_DESC0).toBe('Initials: AL');
});

it("takes a typed monthly gift with the manual's gift form", async () => {
  const visit = await visitShop({
    body: exampleIn('docs/reference/widget.md', 'html', 'Every month'),
    backendOptions: { openPeriods: 'monthly' },
  });
  await visit.page.getByLabel('Other').fill('$7,50');
  await visit.page.getByLabel('Every month').check();
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.charges()).toEqual(['7.50 USD']);
  await expect.poll(() => visit.simulator.profiles()).toHaveLength(1);
});

it.skipIf(!hasPhp)("sells a session's cart, once, with the manual's PHP endpoint", async () => {
  const orderSecret = 's'.repeat(32);
  const [folder, host] = [await emptyFolder(), `127.0.0.1:${await freePort()}`];
  const origin = `http://${host}`;
  const visit = await openShop({
    backendOptions: { orderSecret, allowedOrigins: [origin] },
  });
  const files = {
    'order.php': exampleIn('docs/reference/embedding.md', 'php', 'session_start'),
    'sign-order.php': exampleIn('docs/reference/prices.md', 'php', 'function sign_order').split(
      '\necho ',
    )[0],
    'index.php': `<?php session_start(); $_SESSION['cart'] = $_GET; ?><!doctype html>
      <script src="${visit.backend.url}/widget.js"></script>
      ${exampleIn('docs/reference/embedding.md', 'html', 'order-url')}`,
  };
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  const php = spawn('php', ['-d', `session.save_path=${folder}`, '-S', host], {
    cwd: folder,
    env: { ...process.env, PAYFLOW_ORDER_SECRET: orderSecret },
    stdio: 'ignore',
  });
  onTestFinished(() => void php.kill());
  await expect.poll(async () => (await fetch(origin)).status).toBe(200);

  await visit.page.goto(origin);
  await visit.button.click();
  await visit.reported('error');
  expect(visit.calls('set')).toEqual([]);

  await visit.page.goto(`${origin}/?mug=3`);
  await pay(visit, await visit.openPopup());
  await visit.reported('error', 'success');

  await visit.page.reload();
  await visit.button.click();
  await visit.shows('This order is already paid.');
  expect(visit.charges()).toEqual(['37.50 USD']);
});
