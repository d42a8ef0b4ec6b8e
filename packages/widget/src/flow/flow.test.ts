import { expect } from 'chai';
import {
  atPayPal,
  mount,
  outcomes,
  PAYPAL_URL,
  request,
  seen,
  skipPauses,
  until,
} from '../page.fixture.js';

describe('the outcome', () => {
  for (const [status, event, text] of [
    ['paid', 'payflow-success', 'Paid $12.50'],
    ['authorized', 'payflow-success', 'Approved'],
    ['pending', 'payflow-pending', '$12.50 is pending'],
    ['canceled', 'payflow-cancel', 'not charged'],
    ['refunded', 'payflow-error', 'undone'],
  ]) {
    it(`of a ${status} checkout is ${event}`, async () => {
      const { held, shows, popup } = await atPayPal({ sku: 'mug', lang: 'en-US' });
      held.answer(status);
      await shows(text);
      expect(outcomes()).to.eql([event]);
      expect(seen.events[0].composed).to.equal(true);
      expect(seen.events[0].detail.checkout).to.include({ id: 'c1', status });
      expect(popup.closed).to.equal(true);
    });
  }

  it('of a decline can be tried again, as a new checkout', async () => {
    const { held, shows, press } = await atPayPal();
    held.answer('failed', { error: { code: 'declined', message: 'No.' } });
    await shows('declined');
    expect(seen.events[0].detail).to.include({ code: 'declined', message: 'No.' });
    press('Try again');
    await request('POST /checkouts');
  });

  it("shows the merchant's refusal as text", async () => {
    const { held, shows, status } = await atPayPal();
    held.answer('failed', { error: { code: 'refused', message: '<b>Sold out</b>' } });
    await shows('Sold out');
    expect([status(), outcomes()]).to.eql(['<b>Sold out</b>', ['payflow-error']]);
  });

  it("keeps the developer's message from the buyer", async () => {
    const { button, shows } = await mount();
    button.click();
    (await request('POST /checkouts')).refuse(400, 'unknown_sku', 'No such SKU: mug');
    await shows('not available');
    expect(seen.logs).to.eql(['<payflow-checkout> unknown_sku: No such SKU: mug']);
    expect([outcomes(), seen.popups[0].closed]).to.eql([['payflow-error'], true]);
  });

  it('of a click that reaches no backend can be tried again', async () => {
    const { button, shows, press } = await mount();
    button.click();
    (await request('POST /checkouts')).drop();
    await shows('not available');
    expect([seen.events[0].detail.code, seen.popups[0].closed]).to.eql(['network_error', true]);
    press('Try again');
    (await request('POST /checkouts')).answer('open');
    (await request('GET /checkouts/c1')).answer('paid');
    await shows('Paid');
    expect(outcomes()).to.eql(['payflow-error', 'payflow-success']);
  });

  it("names the backend's amount, whatever the element says by then", async () => {
    const { element, held, shows } = await atPayPal();
    element.amount = '0.01';
    held.answer('paid');
    await shows('Paid $12.50');
  });

  for (const [accepted, line] of [
    [true, 'You agreed to: A mug each month'],
    [false, 'No billing agreement was set up.'],
  ]) {
    it(`of an agreement reads "${line}"`, async () => {
      const { held, shows, status } = await atPayPal();
      held.answer('paid', { agreement: { description: 'A mug each month', accepted } });
      await shows('Paid');
      expect(status()).to.equal(`Paid $12.50. Thank you.\n${line}`);
    });
  }

  it('offers no second try at an order that is already paid', async () => {
    const { button, shows, actions } = await mount();
    button.click();
    (await request('POST /checkouts')).refuse(409, 'already_paid');
    await shows('already paid');
    expect(actions()).to.eql([]);
  });
});

describe('while the outcome is unknown', () => {
  it('offers no way to pay again', async () => {
    const { held, shows, actions, button, popup } = await atPayPal();
    held.answer('processing');
    await shows('Confirming');
    popup.close();
    button.click();
    expect([actions(), button.ariaDisabled, seen.popups.length]).to.eql([[], 'true', 1]);
  });

  it('keeps asking a backend that is down, ever more slowly', async () => {
    const { held, shows, actions, button, popup } = await atPayPal();
    skipPauses();
    held.drop();
    for (let failures = 0; failures < 4; failures++) {
      (await request('GET /checkouts/c1')).refuse(503, 'unavailable');
    }
    const last = await request('GET /checkouts/c1');
    await shows('Reconnecting');
    popup.close();
    button.click();
    expect([outcomes(), actions(), seen.popups.length]).to.eql([[], [], 1]);
    expect(Math.max(...seen.pauses)).to.be.within(4001, 8000);
    last.answer('paid');
    await shows('Paid');
  });

  it('believes a payment that beat the cancel', async () => {
    const { press, shows } = await atPayPal();
    press('Cancel');
    (await request('POST /checkouts/c1/cancel')).answer('processing');
    (await request('GET /checkouts/c1?seen=processing')).answer('paid');
    await shows('Paid');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it('repeats a cancel that got no answer', async () => {
    const { element, shows } = await atPayPal();
    skipPauses();
    element.cancel();
    (await request('POST /checkouts/c1/cancel')).drop();
    const again = await request('POST /checkouts/c1/cancel');
    expect(outcomes()).to.eql([]);
    again.answer('canceled');
    await shows('canceled');
  });

  it('offers to continue when PayPal wants the buyer back and the window has gone', async () => {
    const { held, popup, shows, press } = await atPayPal();
    held.answer('processing');
    popup.close();
    (await request('GET /checkouts/c1?seen=processing')).answer('open');
    await shows('not finished');
    press('Continue to PayPal');
    expect(seen.popups[1].url).to.equal(PAYPAL_URL);
  });

  it('stops asking while out of the page, and reports once when put back', async () => {
    const { element, held, popup } = await atPayPal();
    element.remove();
    expect([held.init.signal.aborted, popup.closed]).to.eql([true, false]);
    document.querySelector('main').append(element);
    (await request('GET /checkouts/c1')).answer('paid');
    await until(() => seen.events.length);
    expect(outcomes()).to.eql(['payflow-success']);
  });
});

describe('an approved checkout that is open again', () => {
  it('still offers to continue after the backend was away', async () => {
    const { held, popup, shows, actions } = await atPayPal();
    skipPauses();
    held.answer('processing');
    popup.close();
    (await request('GET /checkouts/c1?seen=processing')).answer('open');
    (await request('GET /checkouts/c1?seen=open')).drop();
    await shows('Reconnecting');
    (await request('GET /checkouts/c1')).answer('open');
    await request('GET /checkouts/c1?seen=open');
    expect(actions()).to.eql(['Continue to PayPal', 'Cancel']);
  });
});
