import { readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { CATALOG } from '../support/backend.js';
import { buyerOf } from '../support/buyer.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { holdCall } from '../support/stage.js';
import { merchantStage } from './merchant.fixture.js';

describe('reading', () => {
  it("shows a buyer's options and note, each on one line", async () => {
    const { buyer, run } = await merchantStage();
    const items = [{ sku: 'mug', options: { Colour: 'Green', Text: '\u001b[2J' } }];
    const { id } = await buyer.buy({ items, note: 'A gift\nStatus  refunded' });
    const { stdout } = await run(`show ${id}`);
    expect(stdout).toMatch(/^Note +A gift\\u000aStatus {2}refunded$/m);
    expect(stdout).toContain(String.raw`Colour: Green; Text: \u001b[2J`);
  });

  it("lists and shows checkouts, with a buyer's control characters made harmless", async () => {
    const { buyer, run, runJson, record } = await merchantStage();
    const first = await buyer.buy({}, { buyer: { lastName: 'Eve\u001b[2J\u202e' } });
    const second = await buyer.buy({ reference: 'A-2' });

    const list = await run('list --limit 1');
    expect(list.stdout).toMatch(
      new RegExp(`^ID .*\n${second.id} .* paid +12.50 USD +A-2 +buyer@example.com +reference\n+$`),
    );
    expect(await runJson(`list ${/--cursor \S+/.exec(list.stderr)[0]}`)).toMatchObject({
      code: 0,
      stderr: '',
      data: [{ id: first.id }],
      nextCursor: null,
    });

    const { stdout } = await run(`show ${(await record(first.id)).operations[0].ppref}`);
    expect(stdout).toContain(String.raw`Test Eve\u001b[2J\u202e`);
    expect(stdout).toMatch(/^[ -~\n]+$/);
  });

  it('finds a buyer by name, and gives times in the time zone that is set or named', async () => {
    const { buyer, run, env } = await merchantStage();
    const { id } = await buyer.buy({}, { buyer: { lastName: 'García' } });
    await buyer.buy();
    env.PAYFLOW_TIME_ZONE = 'Asia/Kathmandu';
    expect((await run('list --find garc')).stdout).toMatch(
      new RegExp(`^ID .*\n${id} .* GMT\\+5:45 .*\n$`),
    );
    expect((await run(`refund ${id}`)).stdout).toMatch(/^Created .* GMT\+5:45$/m);
    expect(await run('export --time-zone Nepal')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--time-zone: must name a time zone'),
    });
  });

  it('creates no database in a folder that has none', async () => {
    const cwd = await realpath(await emptyFolder());
    const env = { PAYFLOW_ENV: 'simulator', PAYFLOW_PUBLIC_URL: 'http://127.0.0.1' };
    const { code, stderr } = await callCommand(['list'], { cwd, env });
    expect(code).toBe(1);
    expect(stderr).toContain(join(cwd, 'payflow-checkout.db'));
    expect(await readdir(cwd)).toEqual([]);
  });
});

describe('after the sale', () => {
  it('authorizes an order, captures in parts, refunds one and voids the rest', async () => {
    const { buyer, run, runJson, record, pass, eventTypes } = await merchantStage();
    const { id } = await buyer.buy({ items: [{ sku: 'book' }], intent: 'order' });
    expect((await run(`authorize ${id} --amount 40`)).code).toBe(0);
    const { operation } = await runJson(`capture ${id} --amount 10`);
    expect((await run(`capture ${id} --amount 10.00 --key second`)).code).toBe(0);

    expect(await run(`refund ${id}`)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(`--capture-id: ${operation.id}`),
    });
    expect(await run(`refund ${id} --capture-id ${operation.id}`)).toMatchObject({
      code: 0,
      stderr: 'Done: refund of 10.00 USD.\n',
    });
    expect((await run(`void ${id}`)).code).toBe(0);
    expect(await record(id)).toMatchObject({
      status: 'paid',
      capturedAmount: '20.00',
      refundedAmount: '10.00',
      capturableAmount: '0.00',
    });
    await pass();
    expect(eventTypes(id)).toContain('checkout.partially_refunded');
  });

  it('tells bad input from a refusal by the gateway', async () => {
    const { buyer, start, run, runJson, simulator } = await merchantStage();
    const { id } = await buyer.buy({ intent: 'authorization' });
    expect((await start(`capture ${id} 5.00`).ended).code).toBe(2);
    expect(await runJson(`capture ${id} --amount 13`)).toMatchObject({
      code: 2,
      error: { code: 'amount_too_high', remaining: '12.50' },
    });
    // The honor period is still running.
    expect(await run(`reauthorize ${id}`)).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/^Refused: reauthorization .*RESULT/),
    });
    simulator.advanceClock(4 * DAY);
    expect((await run(`reauthorize ${id}`)).code).toBe(0);
  });

  it('uses the simulator inside `serve`, and stores nothing while that is down', async () => {
    const PORT = await freePort();
    const url = `http://127.0.0.1:${PORT}/payflow`;
    const place = {
      cwd: await emptyFolder(),
      env: { PAYFLOW_ENV: 'simulator', PAYFLOW_PUBLIC_URL: url, PAYFLOW_CATALOG: CATALOG, PORT },
    };
    const run = (line) => spawnCommand(line.split(' '), place).ended;
    const server = spawnCommand(['serve'], place);
    await server.printed(/Listening/);
    const buyer = buyerOf({ url });
    const { id, redirectUrl } = await buyer.start();
    const token = new URL(redirectUrl).searchParams.get('token');
    await buyer.visit((await buyer.post('/simulator/control/approve', { token })).body.url);
    expect((await run(`refund ${id} --amount 1`)).code).toBe(0);

    server.child.kill('SIGTERM');
    await server.ended;
    expect(await run(`refund ${id} --amount 2`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`does not answer at ${url}/simulator/`),
    });
    const { operations } = JSON.parse((await callCommand(['show', id, '--json'], place)).stdout);
    expect(operations.map(({ amount }) => amount)).toEqual(['12.50', '1.00']);
  });
});

describe('a refund that is typed again', () => {
  it('is refused after Ctrl+C, both while in doubt and once the server has finished it', async () => {
    const { buyer, start, run, simulator, pass, record, calls } = await merchantStage();
    const { id } = await buyer.buy();
    const refund = `refund ${id} --amount 5`;
    const held = holdCall(simulator, 'refund', 'after');
    const first = start(refund);
    await held.reached;
    first.child.kill('SIGINT');
    const { code, stderr } = await first.ended;
    held.release();
    expect(code).toBe(4);

    expect(await run(`${refund} --key another`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('may have gone through'),
    });
    await pass(MINUTE);
    expect(await run(refund)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('looks like a repeat'),
    });
    expect((await run(`${refund} ${/--key [\w-]+/.exec(stderr)[0]}`)).code).toBe(0);
    expect((await record(id)).refundedAmount).toBe('5.00');
    expect(new Set(calls('refund').map(({ requestId }) => requestId)).size).toBe(1);
  });

  it('goes ahead once a person has found that the first one failed', async () => {
    const { buyer, run, simulator, record } = await merchantStage();
    const { id } = await buyer.buy();
    simulator.script({ call: 'refund', answer: { RESULT: '104', RESPMSG: 'Timeout' } });
    expect(await run(`refund ${id} --amount 5`)).toMatchObject({
      code: 4,
      stderr: expect.stringMatching(/^Not known yet.* --key cli-/),
    });
    expect((await run(`inquire ${id}`)).code).toBe(4);
    expect((await run(`resolve ${id} --outcome failed`)).code).toBe(0);
    expect((await run(`refund ${id} --amount 5`)).code).toBe(0);
    expect((await record(id)).refundedAmount).toBe('5.00');
  });
});

it('close-dispute ends a case, and refuses an outcome that is none', async () => {
  const { buyer, simulator, run } = await merchantStage();
  const { id } = await buyer.buy();
  simulator.openDispute(simulator.ledger()[0].ppref, { hold: false });
  await simulator.flushIpns();
  expect((await run(`close-dispute ${id} --outcome maybe`)).stderr).toContain('--outcome');
  expect((await run(`close-dispute ${id} --outcome won`)).stdout).toMatch(/^Disputes +\S+ won/m);
});
