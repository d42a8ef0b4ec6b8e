import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { merchantStage, sellingAgreement } from '../commands/merchant.fixture.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, spawnCommand } from '../support/command.js';

/**
 * A command asks whether the simulator runs after it has looked for repeats, and before it writes.
 * A relay holds each there until all have looked.
 */
async function together({ env, simulator }, lines, by = callCommand) {
  const held = [];
  const relay = createServer((request, response) => {
    const { method, headers } = request;
    if (method === 'HEAD') {
      if (held.push(response) >= lines.length) for (const each of held) each.end();
      return;
    }
    request.pipe(
      forward(simulator.settings.gatewayUrl, { method, headers }, (answer) =>
        answer.pipe(response),
      ),
    );
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => void relay.close().closeAllConnections());
  const options = {
    cwd: await emptyFolder(),
    env: { ...env, PAYFLOW_GATEWAY_URL: `http://127.0.0.1:${relay.address().port}/` },
  };
  const results = await Promise.all(lines.map((line) => by(line.split(' '), options)));
  return results.toSorted((a, b) => a.code - b.code);
}

async function bought(options, fields) {
  const scene = await merchantStage(options);
  return { ...scene, checkout: await scene.record((await scene.buyer.buy(fields)).id) };
}

describe('of two commands at once with no key', () => {
  it.each([
    ['refund ID --amount 2', {}, {}],
    ['capture ID --amount 2', {}, { intent: 'authorization' }],
    ['authorize ID --amount 2', {}, { intent: 'order' }],
    ['charge BAID --amount 2', sellingAgreement(), {}],
    [
      'profiles create BAID --period monthly --amount 2',
      sellingAgreement({ type: 'RecurringBilling' }),
      {},
    ],
  ])('one runs, and the other is told why not: %s', async (pattern, options, fields) => {
    const scene = await bought(options, fields);
    const { id, agreementId } = scene.checkout;
    const line = pattern.replace('BAID', agreementId).replace(/\bID\b/, id);
    const before = scene.calls().length;
    const [first, second] = await together(scene, [line, `${line}.00`]);
    expect([first.code, second.code]).toEqual([0, 2]);
    expect(second.stderr).toContain('nothing was sent');
    expect(scene.calls().slice(before)).toHaveLength(1);
  });

  it('one runs, though they name the payment differently, and a key then adds another', async () => {
    const scene = await bought();
    const { id, operations } = scene.checkout;
    const results = await together(
      scene,
      [`refund ${id} --amount 2`, `refund ${operations[0].ppref} --amount 2 --note Sorry`],
      (args, place) => spawnCommand(args, place).ended,
    );
    expect(results.map(({ code }) => code)).toEqual([0, 2]);
    expect((await scene.run(`refund ${id} --amount 2 --key second`)).code).toBe(0);
    expect((await scene.record(id)).refundedAmount).toBe('4.00');
  });

  it('one runs after the gateway has refused the same request', async () => {
    const scene = await bought();
    const line = `refund ${scene.checkout.id} --amount 2`;
    scene.simulator.script({ call: 'refund', answer: { RESULT: '12', RESPMSG: 'Declined' } });
    expect((await scene.run(line)).code).toBe(3);
    expect((await together(scene, [line, line])).map(({ code }) => code)).toEqual([0, 2]);
    expect((await scene.record(scene.checkout.id)).refundedAmount).toBe('2.00');
  });

  it('both run when they are different requests', async () => {
    const scene = await bought(sellingAgreement());
    const line = `charge ${scene.checkout.agreementId} --amount 2 --reference`;
    const results = await together(scene, [`${line} tea`, `${line} cups`]);
    expect(results.map(({ code }) => code)).toEqual([0, 0]);
    expect((await scene.payflow.checkouts.list()).data).toHaveLength(3);
  });
});
