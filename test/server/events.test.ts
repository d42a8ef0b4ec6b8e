import { describe, expect, it, onTestFinished } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { createDatabase } from '../support/database.js';
import { stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const failing = (response) => response.writeHead(500).end();

describe('an event', () => {
  it('reaches the callback and, signed, the webhook, with the full record', async () => {
    const hook = await startWebhook();
    const { buyer, events, record } = await stage(hook.settings);
    const { id } = await buyer.buy({}, { buyer: { firstName: 'Zoë' } });
    await expect.poll(() => [events.length, hook.received.length]).toEqual([1, 1]);
    expect(events[0]).toEqual({
      id: expect.any(String),
      type: 'checkout.paid',
      timestamp: expect.any(String),
      data: await record(id),
    });
    expect(hook.received[0]).toEqual({ ...events[0], webhookId: events[0].id });
  });

  it('is tried again under its id, for the receiver that failed alone', async () => {
    const hook = await startWebhook();
    hook.respond = failing;
    const { buyer, pass, events } = await stage({ ...hook.settings, sweeping: false });
    await buyer.buy();
    await pass();
    hook.respond = (response) => response.end();
    await pass(MINUTE);
    await pass(DAY);
    expect(events).toHaveLength(1);
    expect(hook.received.map(({ webhookId }) => webhookId)).toEqual([events[0].id, events[0].id]);
  });

  it('is tried ever less often, for three days and no longer', async () => {
    let attempts = 0;
    const { buyer, pass, logs } = await stage({
      sweeping: false,
      onEvent() {
        attempts += 1;
        throw new Error('down');
      },
    });
    await buyer.buy();
    const attemptsAfter = async (ms) => (await pass(ms), attempts);
    expect(await attemptsAfter(0)).toBe(1);
    expect(await attemptsAfter(HOUR)).toBe(2);
    expect(await attemptsAfter(20 * MINUTE)).toBe(2);
    expect(await attemptsAfter(2.9 * DAY)).toBe(3);
    expect(await attemptsAfter(2 * HOUR)).toBe(4);
    expect(await attemptsAfter(DAY)).toBe(4);
    expect(logs.filter(({ msg }) => msg === 'gave up delivering an event')).toHaveLength(1);
  });

  it('survives a restart', async () => {
    const database = await createDatabase();
    onTestFinished(database.drop);
    const hook = await startWebhook();
    const options = { ...hook.settings, databaseUrl: database.url };
    const first = await stage({ ...options, sweeping: false });
    await first.buyer.buy();
    await first.payflow.close();
    expect(hook.received).toEqual([]);
    await stage(options);
    await expect.poll(() => hook.received.map(({ type }) => type)).toEqual(['checkout.paid']);
  });

  it('whose receivers hang keeps no buyer waiting', async () => {
    const hook = await startWebhook();
    hook.respond = () => undefined;
    let release;
    const hanging = new Promise((resolve) => (release = resolve));
    const { buyer } = await stage({ ...hook.settings, onEvent: () => hanging });
    expect((await buyer.buy()).status).toBe('paid');
    await expect.poll(() => hook.received.length).toBe(1);
    expect((await buyer.buy()).status).toBe('paid');
    release();
  });
});
