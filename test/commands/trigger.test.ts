import { readdir } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { startMailServer } from '../support/mail-server.js';
import { stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const inProcessOfItsOwn = (args, place) => spawnCommand(args, place).ended;

async function trigger(line, settings, by = callCommand) {
  const all = { env: 'simulator', publicUrl: 'https://127.0.0.1:1', ...settings };
  const env = Object.fromEntries(
    Object.entries(all).map(([name, value]) => [variableOf(name), value]),
  );
  const cwd = await emptyFolder();
  const result = await by(['events', 'trigger', ...line.split(' ')], { cwd, env });
  return { ...result, files: await readdir(cwd) };
}

describe('events trigger', () => {
  it('sends a signed sample with no database or server, and shows the answer', async () => {
    const hook = await startWebhook();
    hook.respond = (response) => response.end('Many\r\nthanks\u001b[2J');
    const { code, stdout, files } = await trigger(
      'checkout.paid',
      hook.settings,
      inProcessOfItsOwn,
    );
    expect([code, files]).toEqual([0, []]);
    expect(hook.received).toMatchObject([{ type: 'checkout.paid', sample: true }]);
    expect(stdout).toContain(`checkout.paid ${hook.received[0].webhookId}`);
    expect(stdout).toMatch(/^Answer +HTTP 200 OK\nBody +Many thanks\\u001b\[2J$/m);
  });

  it('leaves a running shop with nothing stored, no callback and no mail', async () => {
    const [hook, mail] = [await startWebhook(), await startMailServer()];
    const settings = { ...hook.settings, ...mail.settings };
    const { databaseUrl, payflow, pass, events } = await stage({ ...settings, sweeping: false });
    const { stdout } = await trigger('checkout.paid --json', { ...settings, databaseUrl });
    await pass();
    const { event, answer } = JSON.parse(stdout);
    expect(hook.received).toEqual([{ ...event, webhookId: event.id }]);
    expect(answer).toEqual({ status: 200, body: '' });
    const stored = [await payflow.events.list(), await payflow.checkouts.list()];
    expect([...stored.map(({ data }) => data), events, mail.logins]).toEqual([[], [], [], []]);
    await expect(payflow.checkouts.get(event.data.id)).rejects.toMatchObject({ code: 'not_found' });
  });

  it("sends to a live shop's handler only when told to, and not as live", async () => {
    const hook = await startWebhook();
    const nowhere = 'https://127.0.0.1:1';
    const urls = { gatewayUrl: nowhere, paypalUrl: nowhere, ipnUrl: nowhere, restUrl: nowhere };
    const live = {
      ...hook.settings,
      ...urls,
      env: 'live',
      partner: 'p',
      vendor: 'v',
      password: 'w',
    };
    const refused = await trigger('checkout.paid', live);
    expect([refused.code, hook.received]).toEqual([2, []]);
    expect(refused.stderr).toContain('then add --live');
    expect((await trigger('checkout.paid --live', live)).code).toBe(0);
    expect(hook.received).toMatchObject([{ sample: true, data: { env: 'simulator' } }]);
  });

  it('lists the types when it is given an unknown one', async () => {
    const hook = await startWebhook();
    const { code, stderr } = await trigger('checkout.payed', hook.settings);
    expect([code, hook.received]).toEqual([2, []]);
    expect(stderr).toMatch(/no event type "checkout.payed".* checkout\.paid, .*profile\.created/);
  });

  it('names the settings when there is no webhook', async () => {
    expect(await trigger('checkout.paid')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('There is no webhook. Set PAYFLOW_WEBHOOK_URL'),
    });
  });

  it.for([
    [302, 'Redirects are not followed'],
    [401, 'PAYFLOW_WEBHOOK_SECRET'],
    [500, "The handler's own log", inProcessOfItsOwn],
  ])('shows a refusal with %i, cut short, and does not try again', async ([status, advice, by]) => {
    const hook = await startWebhook();
    // This answer never ends.
    hook.respond = (response) => response.writeHead(status).write('x'.repeat(100_000));
    const { code, stdout, stderr } = await trigger('profile.created', hook.settings, by);
    expect([code, hook.received.length]).toEqual([3, 1]);
    expect(stdout).toMatch(/^Body +x{500}…$/m);
    expect(stderr).toContain(`refused the sample with HTTP ${status}`);
    expect(stderr).toContain(advice);
  });

  it("says why a handler cannot be reached, without its address's secrets", async () => {
    const { webhookSecret } = (await startWebhook()).settings;
    const host = `127.0.0.1:${await freePort()}`;
    const webhookUrl = `http://shop:hunter2@${host}/hook?token=hunter3`;
    const { code, stdout, stderr } = await trigger('checkout.paid', { webhookUrl, webhookSecret });
    expect(code).toBe(1);
    expect(stderr).toContain(`the webhook at http://${host}: connect ECONNREFUSED`);
    expect(stdout + stderr).not.toContain('hunter');
  });
});
