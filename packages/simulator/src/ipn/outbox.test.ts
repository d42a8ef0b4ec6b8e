import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { start } from '../merchant.fixture.js';

/** The listener answers with each of `statuses` in turn, then with 200. */
async function startListening(options, statuses = []) {
  const started = await start(options);
  const received = [];
  const listener = createServer(async (req, res) => {
    received.push(await text(req));
    res.writeHead(statuses.shift() ?? 200, { Location: '/elsewhere' }).end();
    listener.emit('ipn');
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close());
  const url = `http://127.0.0.1:${listener.address().port}/ipn`;
  const { simulator, pay, approved } = started;
  const buy = async (approval) =>
    (await pay(await approved({}, approval), { NOTIFYURL: url, CUSTOM: 'c1' })).PPREF;
  const verify = async (form, prefix = 'cmd=_notify-validate&') =>
    (await fetch(simulator.settings.ipnUrl, { method: 'POST', body: prefix + form })).text();
  return { ...started, listener, url, received, buy, verify };
}

it('sends windows-1252 and verifies only the exact bytes', async () => {
  const { simulator, received, buy, verify } = await startListening();
  const ppref = await buy({ buyer: { firstName: 'Zoë €王' } });
  expect(await simulator.flushIpns()).toBe(0);
  expect(received).toEqual([expect.stringContaining('first_name=Zo%EB+%80%3F&')]);
  expect(simulator.ipns()[0].fields).toMatchObject({
    txn_id: ppref,
    payment_status: 'Completed',
    receiver_email: simulator.settings.receiver,
    charset: 'windows-1252',
  });
  expect(await verify(received[0])).toBe('VERIFIED');
  expect(await verify(received[0].replace('+', '%20'))).toBe('INVALID');
  expect(await verify(received[0], '')).toBe('INVALID');
});

it('resends by itself after a failure', async () => {
  const { listener, received, buy } = await startListening({}, [500]);
  await buy();
  while (received.length < 2) await once(listener, 'ipn');
  expect(received[1]).toBe(received[0]);
});

it('queues, flushes and repeats, and follows no redirect', async () => {
  const { simulator, received, buy, pay, approved } = await startListening(
    { sendIpns: false },
    [307],
  );
  await pay(await approved());
  await buy();
  expect(await simulator.flushIpns()).toBe(1);
  expect(received).toHaveLength(1);
  expect(await simulator.sendIpn(simulator.ipns()[0])).toBe(200);
  expect(simulator.ipns()).toMatchObject([{ delivered: true }]);
  expect(received[1]).toBe(received[0]);
});

it('vouches for a custom message, unless a fault names verify', async () => {
  const { simulator, url, received, verify } = await startListening();
  await simulator.sendIpn({ url, fields: { charset: 'UTF-8', first_name: 'ë' } });
  expect(received).toEqual(['charset=UTF-8&first_name=%C3%AB']);
  simulator.script({ drop: 'before' });
  simulator.script(() => ({ httpStatus: 500 }));
  simulator.script({ call: 'verify', httpStatus: 503 });
  expect(await verify(received[0])).toBe('Service Unavailable');
  expect(await verify(received[0])).toBe('VERIFIED');
  expect(() => simulator.script({ call: 'verify', garble: true })).toThrow('Only drop');
  await expect(simulator.sendIpn({ url, fields: { charset: 'koi8' } })).rejects.toThrow('charset');
});

it('announces each change at PayPal, and never takes back more than remains', async () => {
  const { simulator, buy } = await startListening({ sendIpns: false });
  const ppref = await buy({ outcome: 'echeck' });
  expect(() => simulator.refund(ppref)).toThrow('pending');
  simulator.clear(ppref);
  expect(() => simulator.bounce(ppref)).toThrow('completed');
  expect(simulator.refund(ppref, '2.50')).toMatchObject({
    type: 'refund',
    parentPpref: ppref,
    custom: 'c1',
  });
  expect(() => simulator.refund(ppref, '10.01')).toThrow('10.00 USD');
  simulator.reverse(ppref);
  expect(() => simulator.refund(ppref)).toThrow('0.00 USD');
  simulator.cancelReversal(ppref);
  expect(() => simulator.cancelReversal(ppref)).toThrow('no reversal');
  simulator.refund(ppref);
  expect(
    simulator
      .ipns()
      .map(({ fields }) => [fields.payment_status, fields.mc_gross, fields.parent_txn_id]),
  ).toEqual([
    ['Pending', '12.50', undefined],
    ['Completed', '12.50', undefined],
    ['Refunded', '-2.50', ppref],
    ['Reversed', '-9.70', ppref],
    ['Canceled_Reversal', '9.70', ppref],
    ['Refunded', '-10.00', ppref],
  ]);
});

it('offers the same controls over HTTP', async () => {
  const { simulator, buy, received } = await startListening();
  const control = (path, body = {}) =>
    fetch(`${simulator.url}/control/${path}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
  await control('configure', { sendIpns: false, receiver: { id: 'OTHER' } });
  await control('bounce', { ppref: await buy({ outcome: 'echeck' }) });
  const ppref = await buy({ outcome: 'echeck' });
  for (const path of ['clear', 'reverse', 'cancel-reversal', 'refund']) {
    expect((await control(path, { ppref })).status).toBe(200);
  }
  expect((await control('clear', { ppref: 'UNKNOWN' })).status).toBe(404);
  const [, failed] = await (await fetch(`${simulator.url}/control/ipns`)).json();
  expect(failed.fields).toMatchObject({ payment_status: 'Failed', receiver_id: 'OTHER' });
  expect(await (await control('ipns', failed)).json()).toEqual({ status: 200 });
  expect(received).toEqual([failed.body]);
  expect(await (await control('ipns/flush')).json()).toEqual({ remaining: 0 });
});
