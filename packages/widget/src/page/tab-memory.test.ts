import { expect } from 'chai';
import {
  atPayPal,
  lines,
  mount,
  outcomes,
  request,
  seen,
  severalLooks,
  skipPauses,
  until,
} from '../page.fixture.js';

/** A new button in the place of one whose buyer went to PayPal. */
async function replaced(address?) {
  (await atPayPal()).element.remove();
  seen.requests.length = 0;
  if (address) history.replaceState(null, '', address);
  return mount();
}

describe('a remembered checkout', () => {
  for (const [fate, answer] of [
    ['expired', (asked) => asked.answer('expired')],
    ['canceled', (asked) => asked.answer('canceled')],
    ['purged', (asked) => asked.refuse(404, 'not_found')],
  ]) {
    it(`is forgotten in silence once ${fate}`, async () => {
      const { status } = await replaced();
      answer(await request('GET /checkouts/c1'));
      await severalLooks();
      expect([status(), outcomes(), seen.logs, sessionStorage.length]).to.eql(['', [], [], 0]);
    });
  }

  for (const address of ['/other', '?product=2', '#/other']) {
    it(`is left alone at ${address}`, async () => {
      await replaced(address);
      expect(lines()).to.eql([]);
    });
  }

  it('is reported once when a router comes back to its page', async () => {
    const home = location.href;
    (await replaced('/help')).element.remove();
    history.replaceState(null, '', home);
    const { shows } = await mount();
    (await request('GET /checkouts/c1')).answer('paid');
    await shows('Paid');
    expect([outcomes(), sessionStorage.length]).to.eql([['payflow-success'], 1]);
  });

  it("holds none of the browser's connections while it stays open", async () => {
    await replaced();
    skipPauses();
    (await request('GET /checkouts/c1')).answer('open');
    await until(() => lines().length > 1);
    expect(lines()).to.eql(['GET /checkouts/c1', 'GET /checkouts/c1']);
  });

  it('is reported if its payment beat the next click', async () => {
    const { button, shows } = await replaced();
    button.click();
    (await request('POST /checkouts/c1/cancel')).answer('paid');
    (await request('GET /checkouts/c1')).answer('paid');
    await shows('Paid');
    expect(lines()).not.to.include('POST /checkouts');
    expect([outcomes(), seen.popups[1].closed]).to.eql([['payflow-success'], true]);
  });

  it('allows no other until its cancel is answered', async () => {
    const { button, shows, press } = await replaced();
    button.click();
    (await request('POST /checkouts/c1/cancel')).drop();
    await shows('not available');
    press('Try again');
    const cancel = await request('POST /checkouts/c1/cancel');
    expect(lines()).not.to.include('POST /checkouts');
    cancel.answer('canceled');
    await request('POST /checkouts');
  });
});
