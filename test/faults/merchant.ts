import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from './asking.js';
import { maybeDispute } from './disputes.js';
import { decimal, newPlan } from './plan.js';

/** Above the amount of any purchase, so that a charge's amount is its own too. */
const LEAST_CHARGE = 200_000;

/** No server was there to read the request, as against one that died with it. */
const isUnsent = (error) => error.code === undefined || error.code === 'ECONNREFUSED';

/** Posts one request under one key until it has an answer, and twice more while that is in doubt. */
async function post(shop, plan, facts, path, body) {
  const { rig, count, dice, upsets } = shop;
  const key = `${plan.cents}-${plan.requests.length}`;
  const request = { ...facts, amount: body.amount, final: body.final, key };
  plan.requests.push(request);
  const send = () =>
    ask(
      shop,
      plan,
      () => rig.admin(path, { body, key }),
      (error) => isUnsent(error) || count('merchant requests cut off by a kill'),
    );
  const copies = dice.chance(0.15) ? 2 : 1;
  if (copies > 1) count('merchant requests sent twice at once');
  const answers = await Promise.all(Array.from({ length: copies }, send));
  for (let retries = 0; answers.at(-1).status === 202 && retries < 2; retries += 1) {
    count('merchant requests repeated after a 202');
    await sleep(150);
    answers.push(await send());
  }
  request.answers = answers.map(({ status, body }) => ({
    status,
    id: body.operation?.id,
    code: body.error?.code,
  }));
  request.followsUpset = plan.begunAt < Math.max(upsets.restartedAt, upsets.silenceEndsAt);
  return answers.at(-1).body;
}

/** Captures, voids and refunds. The parts are small, so that PayPal would take one a second time. */
async function fulfil(shop, plan, record) {
  const { dice, plansByKey } = shop;
  const part = (percent) => Math.floor((plan.cents * percent) / 100);
  async function act(type, cents, { raced, ...fields } = {}) {
    for (const { pnref } of record.operations) if (pnref) plansByKey.set(pnref, plan);
    const body = { amount: cents && decimal(cents), ...fields };
    const target =
      record.operations.find(({ id }) => id === fields.captureId) ??
      record.operations.findLast(({ parentId }) => !parentId);
    const facts = {
      type,
      raced,
      unnamedTarget: shop.rig.gateway.lacksId(target) ? target.customerReference : undefined,
    };
    const answer = await post(shop, plan, facts, `/checkouts/${plan.id}/${type}`, body);
    if (answer.operations) record = answer;
  }

  if (record.status === 'authorized') {
    await act('capture', part(20));
    await dice
      .pick([
        { share: 0.4, end: () => act('capture', plan.cents - part(20)) },
        { share: 0.3, end: () => act('capture', part(30), { final: true }) },
        {
          share: 1,
          end: () =>
            Promise.all([
              act('capture', part(25), { raced: true }),
              act('void', undefined, { raced: true }),
            ]),
        },
      ])
      .end();
  }
  const taking = record.operations.find(
    ({ type, status }) => ['sale', 'capture'].includes(type) && status === 'succeeded',
  );
  if (!taking || !dice.chance(0.25)) return;
  const refund = (cents) => act('refund', cents, { captureId: taking.id });
  await Promise.all([refund(part(3)), refund(part(4))]);
  if (taking.type === 'sale' && dice.chance(0.5)) await refund(plan.cents - part(3) - part(4));
}

async function charge(shop, agreementId, cents, unaided) {
  const intent = shop.dice.chance(0.25) ? 'authorization' : 'sale';
  const plan = newPlan(shop, cents, { unaided });
  const body = { amount: plan.amount, currency: 'USD', intent };
  const record = await post(
    shop,
    plan,
    { type: intent },
    `/agreements/${agreementId}/charge`,
    body,
  );
  if (!record.id) throw new Error(`A charge was refused: ${JSON.stringify(record)}`);
  plan.id = record.id;
  shop.plansByKey.set(plan.id, plan);
  await fulfil(shop, plan, record);
  await maybeDispute(shop, plan, shop.dice);
}

/** What the shop does through the merchant routes once its buyer has left. */
export async function afterSale(run, plan, dice) {
  const shop = { ...run, dice };
  const { body: record } = await ask(run, plan, () => run.rig.admin(`/checkouts/${plan.id}`));
  await fulfil(shop, plan, record);
  await maybeDispute(shop, plan, dice);
  if (!record.agreementId) return;
  for (const turn of [0, 1])
    await charge(shop, record.agreementId, LEAST_CHARGE + plan.cents * 2 + turn, plan.unaided);
}
