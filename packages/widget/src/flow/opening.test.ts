import { expect } from 'chai';
import { lines, mount, render, request, seen, sleep, until } from '../page.fixture.js';

const [FIRST, SECOND] = ['first.signed.order', 'second.signed.order'];

const codes = () => seen.events.map(({ detail }) => detail.code);

/** Lets the backend open the checkout, and gives the order that the widget sent. */
async function orderSent() {
  const created = await request('POST /checkouts');
  created.answer('open');
  await request('GET /checkouts/c1');
  return created.body.order;
}

describe('an order that a listener fetches', () => {
  it('is bought if waitUntil waits for it, in a window that opens at once', async () => {
    const { element, button, shows } = await mount({ order: FIRST });
    const { promise, resolve } = Promise.withResolvers();
    element.addEventListener('payflow-start', (event) =>
      event.waitUntil(promise.then(() => (element.order = SECOND))),
    );
    button.click();
    expect(seen.popups[0].document.querySelector('progress')).not.to.equal(null);
    button.click();
    await shows('Opening PayPal');
    expect([lines(), seen.popups.length]).to.eql([[], 1]);
    resolve();
    expect(await orderSent()).to.equal(SECOND);
    expect(seen.logs).to.eql([]);
  });

  it('gets a warning if it comes too late, and is bought at the next press', async () => {
    const { element, button } = await mount({ order: FIRST });
    button.click();
    expect(await orderSent()).to.equal(FIRST);
    element.order = SECOND;
    await element.updateComplete;
    expect(seen.logs).to.eql(['<payflow-checkout> Changed too late. Use waitUntil().']);
    button.click();
    (await request('POST /checkouts/c1/cancel')).answer('canceled');
    expect(await orderSent()).to.equal(SECOND);
  });

  it('ends in an error that gives the reason for a rejection', async () => {
    const { element, button } = await mount({ order: FIRST });
    element.addEventListener('payflow-start', (event) =>
      event.waitUntil(Promise.reject(new Error('Sold out'))),
    );
    button.click();
    await until(() => seen.events.length);
    expect([codes(), lines(), seen.popups[0].closed]).to.eql([['order_failed'], [], true]);
    expect(seen.events[0].detail.message).to.include('Sold out');
  });
});

describe('order-url', () => {
  it('is asked with cookies and the form, and again once the buyer has used the page', async () => {
    const { button, fields } = await render(`<form>
      <input name="quantity" value="1"><input name="card" value="secret">
      <button type="button" name="box">Add a gift box</button>
      <payflow-checkout from-form order-url="/order"></payflow-checkout></form>`);
    button.click();
    const { init, reply } = await request('POST /order');
    expect([init.credentials, String(init.body)]).to.eql(['include', 'quantity=1']);
    reply(new Response(`${FIRST}\n`));
    expect(await orderSent()).to.equal(FIRST);
    button.click();
    expect(seen.popups.map(({ focused }) => focused)).to.eql([1]);

    fields.box.click();
    button.click();
    (await request('POST /order')).reply(Response.json({ order: SECOND }));
    (await request('POST /checkouts/c1/cancel')).answer('canceled');
    expect(await orderSent()).to.equal(SECOND);
  });

  for (const [fault, answer] of [
    ['no answer', ({ drop }) => drop()],
    ['an error status', ({ reply }) => reply(new Response(FIRST, { status: 500 }))],
    ['a page', ({ reply }) => reply(new Response('<h1>Log in</h1>'))],
    ['other JSON', ({ reply }) => reply(Response.json({ id: 7 }))],
  ]) {
    it(`ends in an error for ${fault}, and leaves no window`, async () => {
      (await mount({ 'order-url': '/order' })).button.click();
      answer(await request('POST /order'));
      await until(() => seen.events.length || lines().length > 1);
      expect([codes(), lines()]).to.eql([['order_failed'], ['POST /order']]);
      expect(seen.popups[0].closed).to.equal(true);
    });
  }

  it('is given 30 seconds, after which its order buys nothing', async () => {
    const { button, shows, actions } = await mount({ 'order-url': '/order' });
    const timers = new Map();
    window.setTimeout = (run, ms, ...values) => timers.set(ms, () => run(...values));
    button.click();
    const { reply } = await request('POST /order');
    timers.get(30_000)();
    await shows('not available');
    reply(new Response(FIRST));
    await sleep(20);
    expect([codes(), lines()]).to.eql([['order_timeout'], ['POST /order']]);
    expect([actions(), seen.popups[0].closed]).to.eql([['Try again'], true]);
  });
});
