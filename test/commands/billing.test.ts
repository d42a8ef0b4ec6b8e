import { expect, it } from 'vitest';
import { MINUTE } from '../../packages/server/src/core/time.js';
import { merchantStage, sellingAgreement } from './merchant.fixture.js';

it('charges, updates and cancels an agreement', async () => {
  const { buyer, run, runJson, record } = await merchantStage(sellingAgreement());
  const { agreementId } = await record((await buyer.buy()).id);
  expect((await run('agreements list')).stdout).toMatch(new RegExp(`${agreementId} .* active`));
  // The purchase that made the agreement was 9.00 too, and is no repeat.
  expect(await runJson(`charge ${agreementId} --amount 9`)).toMatchObject({
    code: 0,
    status: 'paid',
    amount: '9.00',
    agreementId,
  });
  expect((await run(`agreements update ${agreementId} --description Coffee`)).code).toBe(0);
  expect((await run(`agreements inquire ${agreementId}`)).stdout).toMatch(/Description +Coffee/);
  expect((await run(`cancel-agreement ${agreementId}`)).stdout).toMatch(/Status +canceled/);
  expect(await runJson(`charge ${agreementId} --amount 1`)).toMatchObject({
    code: 2,
    error: { code: 'agreement_canceled' },
  });
});

it('charges once when the answer is lost and the command is typed again', async () => {
  const { buyer, run, runJson, record, simulator, pass, payflow } =
    await merchantStage(sellingAgreement());
  const { agreementId } = await record((await buyer.buy()).id);
  const charge = `charge ${agreementId} --amount 4`;
  simulator.script({ drop: 'after', times: Infinity });
  const first = await runJson(charge);
  expect(first).toMatchObject({ code: 4, status: 'processing' });
  simulator.clearFaults();

  expect(await run(charge)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`inquire ${first.id}`),
  });
  await pass(MINUTE);
  expect(await run(charge)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`show ${first.id}`),
  });
  expect(await runJson(`${charge} --key ${first.idempotencyKey}`)).toMatchObject({
    code: 0,
    id: first.id,
    status: 'paid',
  });
  expect((await payflow.checkouts.list()).data).toHaveLength(2);
});

it('creates a profile once, then modifies, cancels and reactivates it', async () => {
  const { buyer, run, runJson, record } = await merchantStage(
    sellingAgreement({ type: 'RecurringBilling' }),
  );
  const { agreementId } = await record((await buyer.buy()).id);
  const create = `profiles create ${agreementId} --amount 9 --period monthly --term 12`;
  const { id, gatewayId, ...created } = await runJson(create);
  expect(created).toMatchObject({ code: 0, status: 'active', term: 12 });
  expect((await run(create)).stderr).toContain(`profiles show ${id}`);
  expect((await run(`profiles modify ${gatewayId} --amount 11`)).code).toBe(0);
  expect((await run(`profiles cancel ${id}`)).stdout).toMatch(/Status +canceled/);
  expect((await run(`profiles reactivate ${id}`)).code).toBe(0);
  expect(await run(`profiles show ${id}`)).toMatchObject({
    stdout: expect.stringMatching(/Status +active[^]*11.00 USD, monthly/),
    stderr: '',
  });
  expect(await run(`profiles retry ${id} --payment-number 1`)).toMatchObject({
    code: 2,
    stderr: 'The profile has no failed payment number 1\n',
  });
});

it('has the server deliver an event again', async () => {
  const { buyer, run, pass, events } = await merchantStage();
  await buyer.buy();
  await pass();
  const { stdout } = await run('events list --type checkout.paid');
  const [, id] = /^(evt_\w+) .* callback delivered$/m.exec(stdout);
  expect((await run(`events redeliver ${id}`)).code).toBe(0);
  await pass();
  expect(events.map((event) => event.id)).toEqual([id, id]);
});
