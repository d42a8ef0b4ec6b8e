import { readdir } from 'node:fs/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { CATALOG, startBackend } from '../support/backend.js';
import { buyerOf } from '../support/buyer.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';

async function app(changes) {
  const simulator = await startSimulator({ sendIpns: false });
  onTestFinished(() => simulator.close());
  const cwd = await emptyFolder();
  const publicUrl = `${simulator.url}/shop`;
  const settings = { ...simulator.restSettings, publicUrl, catalog: CATALOG, ...changes };
  const env = Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [variableOf(name), value]),
  );
  const doctor = (...flags) => callCommand(['doctor', ...flags], { cwd, env });
  return { simulator, cwd, env, doctor };
}

const findingsIn = ({ stdout }) => stdout.match(/^(FAIL|warn) {2}(?!Webhook).+?(?=:)/gm) ?? [];

it('init --gateway rest makes a shop that passes the doctor, sells, and hears of a refund', async () => {
  const [cwd, port] = [await emptyFolder(), await freePort()];
  const run = (...args) => spawnCommand(args, { cwd });
  await callCommand(['init', '--gateway', 'rest', '--port', String(port)], { cwd });
  expect(await run('doctor').ended).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('REST login'),
  });
  await run('serve').printed(/Listening/);

  const url = `http://127.0.0.1:${port}/payflow`;
  const buyer = buyerOf({ url });
  const control = async (name, body) => (await buyer.post(`/simulator/control/${name}`, body)).body;
  const { id, redirectUrl } = await buyer.start();
  await buyer.visit((await control('approve', { token: redirectUrl })).url);
  expect(await buyer.view(id)).toMatchObject({ status: 'paid', amount: '12.50' });
  const [sale] = await (await fetch(`${url}/simulator/control/ledger`)).json();
  // Only Payflow gives a PNREF.
  expect([sale.amount, sale.pnref]).toEqual(['12.50', undefined]);
  await control('refund', { ppref: sale.ppref });
  await expect.poll(async () => (await buyer.view(id)).status).toBe('refunded');
});

describe('doctor on REST', () => {
  it('names a wrong secret, and does not show it', async () => {
    const { doctor } = await app({ clientSecret: 'not-the-secret' });
    const result = await doctor();
    expect([result.code, findingsIn(result)]).toEqual([1, ['FAIL  REST login']]);
    expect(result.stdout).toContain('PAYFLOW_CLIENT_SECRET');
    expect(result.stdout + result.stderr).not.toContain('not-the-secret');
  });

  it('names what REST cannot sell', async () => {
    const result = await (await app({ intents: 'sale,order' })).doctor();
    expect(result).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/FAIL {2}Gateway: PAYFLOW_INTENTS/),
    });
  });

  it('misses the webhook, registers it once, and then passes without moving money', async () => {
    const { doctor, env, simulator, cwd } = await app({ paypalWebhookId: undefined });
    expect(findingsIn(await doctor())).toEqual(["warn  PayPal's webhook"]);
    const register = async () =>
      /^PAYFLOW_PAYPAL_WEBHOOK_ID=(\w+)$/m.exec((await doctor('--register')).stdout)[1];
    const id = await register();
    expect(await register()).toBe(id);

    env.PAYFLOW_PAYPAL_WEBHOOK_ID = id;
    const result = await doctor();
    expect([result.code, findingsIn(result)]).toEqual([0, []]);
    expect(result.stdout).toContain(`${env.PAYFLOW_PUBLIC_URL}/paypal-events`);
    expect(result.stdout.match(/(?<=Orders in )\w+/g)).toEqual(['USD', 'JPY', 'EUR']);
    expect([simulator.ledger(), await readdir(cwd)]).toEqual([[], []]);
  });

  it.each([
    ['came', { callBack: true, shippingOption: 'fast' }, 0, /ok +Shipping callback/],
    ['did not come', {}, 1, /FAIL {2}Shipping callback: the approved order/],
  ])('--full tells that the shipping callback %s', async (_name, approval, code, finding) => {
    const { cwd, env, simulator } = await app({ shippingCallback: 'true' });
    const server = await startBackend({ simulator, gateway: 'rest', shippingCallback: true });
    onTestFinished(() => server.close());
    env.PAYFLOW_PUBLIC_URL = server.url;
    const { printed, ended } = spawnCommand(['doctor', '--full'], { cwd, env });
    const [approvalUrl] = await printed(/http\S+token=\S+(?=\n)/);
    await simulator.approve(approvalUrl, approval);
    const result = await ended;
    expect(result).toMatchObject({ code, stdout: expect.stringMatching(finding) });
    expect(result.stdout).toMatch(/ok +Refund, found in its order/);
  });

  it.each([
    ['pay', 0, ['authorization 1.00', 'capture 1.00', 'refund 1.00']],
    ['decline', 1, []],
  ])('--full with the outcome "%s" ends with %i', async (outcome, code, books) => {
    const { cwd, env, simulator } = await app();
    const { printed, ended } = spawnCommand(['doctor', '--full'], { cwd, env });
    const [approvalUrl] = await printed(/http\S+token=\S+(?=\n)/);
    await fetch(simulator.approve(approvalUrl, { outcome }));
    const result = await ended;
    expect(result).toMatchObject({ code, stderr: '' });
    expect(result.stdout).toMatch(
      code ? /FAIL {2}Authorization/ : /ok +Refund, found in its order/,
    );
    expect(simulator.ledger().map(({ type, amount }) => `${type} ${amount}`)).toEqual(books);
  });
});
