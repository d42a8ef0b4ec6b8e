import { expect, it } from 'vitest';
import { start } from '../merchant.fixture.js';

async function startWithControl(options) {
  const started = await start(options);
  const control = async (route, body, type = 'application/json') => {
    const [method, path] = route.split(' ');
    const response = await fetch(`${started.simulator.url}/control${path}`, {
      method,
      headers: { 'Content-Type': type },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    return { status: response.status, body: response.status === 204 || (await response.json()) };
  };
  return { ...started, control };
}

it('approves, cancels and reports over HTTP', async () => {
  const { control, set, pay } = await startWithControl();
  const { TOKEN: token } = await set();
  expect((await control('POST /cancel', { token })).body.url).toContain('/cancel?token=');
  const approval = await control('POST /approve', { token, outcome: 'echeck' });
  expect(approval.body.url).toContain('&PayerID=');
  await pay(token);
  expect((await control('GET /ledger')).body).toMatchObject([{ token, status: 'pending' }]);
  expect((await control('GET /exchanges')).body).toMatchObject([{ call: 'set' }, { call: 'do' }]);
});

it('scripts faults, page headers and the clock over HTTP', async () => {
  const { simulator, control, set } = await startWithControl({ now: () => 1000 });
  await control('POST /faults', { call: 'set', times: 5, answer: { RESULT: '115' } });
  expect((await set()).RESULT).toBe('115');
  await control('DELETE /faults');
  expect((await set()).RESULT).toBe('0');

  await control('POST /clock', { advanceMs: 500 });
  expect((await control('GET /clock')).body).toEqual({ now: 1500 });

  await control('POST /page-headers', { 'X-Test': 'yes' });
  expect((await fetch(`${simulator.url}/checkoutnow`)).headers.get('x-test')).toBe('yes');
});

it.each([
  ['POST /approve', { token: 'EC-UNKNOWN' }, 404, 'not issued'],
  ['POST /approve', { token: 'EC-UNKNOWN', outcome: 'maybe' }, 400, 'outcome'],
  ['POST /faults', { call: 'pay' }, 400, 'call'],
  ['POST /faults', '{"drop":', 400, 'JSON'],
  ['POST /clock', { advanceMs: -1 }, 400, 'advanceMs'],
  ['POST /clock', '{"advanceMs":1}', 400, 'Content-Type', 'text/plain'],
  ['POST /page-headers', { 'X-Test': 'a\r\nb' }, 400, 'one line'],
])('refuses %s %j with its cause', async (route, body, status, cause, type = undefined) => {
  const { control } = await startWithControl();
  expect(await control(route, body, type)).toEqual({
    status,
    body: { error: { code: expect.any(String), message: expect.stringContaining(cause) } },
  });
});
