import { once } from 'node:events';
import express from 'express';
import helmet from 'helmet';
import { expect, it, onTestFinished } from 'vitest';
import { createSimulator } from '../index.js';
import { CANCEL_URL, merchantOf, RETURN_URL, start } from '../merchant.fixture.js';

const read = async (url) => (await fetch(url)).text();
const submit = (url, form) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(form), redirect: 'manual' });

async function openPage(fields) {
  const started = await start();
  const { TOKEN: token } = await started.set(fields);
  return { ...started, token, url: `${started.simulator.url}/checkoutnow?token=${token}` };
}

it.each([
  '/cgi-bin/webscr?cmd=_express-checkout&',
  '/webscr?cmd=_express-checkout&',
  '/checkoutnow?',
])('labels the button by useraction at %s', async (path) => {
  const { simulator, token } = await openPage();
  const url = `${simulator.url}${path}token=${token}`;
  expect(await read(url)).toContain('>Continue</button>');
  expect(await read(`${url}&useraction=commit`)).toContain('>Pay Now</button>');
});

it('shows the order as text, with no script or password', async () => {
  const line = { L_NAME0: '<script>a&b</script>', L_DESC0: '<i>', L_COST0: '5.00', L_QTY0: '2' };
  const { url } = await openPage({ ...line, ITEMAMT: '10.00', FREIGHTAMT: '2.50', EMAIL: '<i>' });
  const page = await read(url);
  expect(page).toContain('&#60;script&#62;a&#38;b');
  expect(page).toMatch(/Simulator.*10\.00.*Shipping.*2\.50.*12\.50 USD/s);
  expect(page).not.toMatch(/<script|<i>|password|paypal/i);
});

it('sends a buyer who cancels back unapproved', async () => {
  const { url, token, pay } = await openPage();
  const response = await submit(url, { decision: 'cancel', outcome: 'pay' });
  expect(response.headers.get('location')).toBe(`${CANCEL_URL}?token=${token}`);
  expect((await pay(token)).RESPMSG).toContain('10485-');
});

it('tells the buyer of a funding failure and takes a new approval', async () => {
  const { url, token, pay } = await openPage();
  await submit(url, { decision: 'approve', outcome: 'funding-failure' });
  expect(await read(url)).not.toContain('Your funding source failed');
  await pay(token);
  expect(await read(url)).toContain('Your funding source failed');
  await submit(url, { decision: 'approve', outcome: 'pay' });
  expect((await pay(token)).RESULT).toBe('0');
  expect(await read(url)).toContain('already complete');
});

it('offers no eCheck where the merchant takes only instant payments', async () => {
  const { url } = await openPage({ PAYMENTTYPE: 'instantonly' });
  expect(await read(url)).not.toContain('eCheck');
  expect((await submit(url, { decision: 'approve', outcome: 'echeck' })).status).toBe(400);
});

it('explains a wrong link and an expired one', async () => {
  const { simulator, url, token } = await openPage();
  expect(await read(`${simulator.url}/webscr?token=${token}`)).toContain('needs cmd=');
  expect((await fetch(`${url}x`)).status).toBe(404);
  simulator.advanceClock(4 * 60 * 60 * 1000);
  expect(await read(url)).toMatch(/has expired.*href="http:\/\/127.0.0.1\/cancel\?token=/s);
});

it('works under a path, behind Helmet and after body parsers', async () => {
  const simulator = createSimulator();
  const app = express().use(helmet(), express.json(), express.urlencoded());
  const server = app.use('/deep/down', simulator.handler).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const base = `http://127.0.0.1:${server.address().port}/deep/down`;
  const { set, pay } = merchantOf(base);

  const { TOKEN } = await set();
  const url = `${base}/checkoutnow?token=${TOKEN}`;
  const policy = (await fetch(url)).headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'none'/);
  expect(policy).not.toContain('form-action');
  const response = await submit(url, { decision: 'approve', outcome: 'pay' });
  expect(response.status).toBe(303);
  expect(response.headers.get('location')).toContain(`${RETURN_URL}?token=${TOKEN}&PayerID=`);
  await pay(TOKEN);
  expect(simulator.ledger()).toHaveLength(1);
});
