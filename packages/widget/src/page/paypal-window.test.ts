import { expect } from 'chai';
import {
  atPayPal,
  mount,
  outcomes,
  PAYPAL_URL,
  request,
  seen,
  severalLooks,
  until,
} from '../page.fixture.js';

const cancels = () => seen.requests.filter(({ line }) => line.endsWith('/cancel'));

/** Has the browser itself send a focus event to the window. */
function focusShop() {
  const frame = document.querySelector('main').appendChild(document.createElement('iframe'));
  frame.contentWindow.focus();
  window.focus();
}

describe('the PayPal window', () => {
  it('opens within the click, saying what it is for', async () => {
    (await mount()).button.click();
    expect(seen.popups[0].document.body.textContent).to.equal('Opening PayPal…');
  });

  it('closed before the backend answers, cancels the late checkout', async () => {
    const { button, shows } = await mount();
    button.click();
    seen.popups[0].close();
    await shows('canceled');
    (await request('POST /checkouts')).answer('open');
    await request('POST /checkouts/c1/cancel');
    expect(outcomes()).to.eql(['payflow-cancel']);
    expect(seen.popups[0].url).to.equal(undefined);

    button.click();
    (await request('POST /checkouts')).answer('open', { id: 'c2' });
    await until(() => seen.popups[1].url === PAYPAL_URL);
  });

  it('closes at Cancel, once the backend has agreed', async () => {
    const { press, popup, shows } = await atPayPal();
    press('Cancel');
    (await request('POST /checkouts/c1/cancel')).answer('canceled');
    await shows('canceled');
    expect([outcomes(), popup.closed]).to.eql([['payflow-cancel'], true]);
  });

  it('is focused if it is there, and reopened at the same address if not', async () => {
    const { press, popup } = await atPayPal();
    press('Show the window');
    expect([popup.focused, seen.popups.length]).to.eql([1, 1]);
    popup.close();
    press('Show the window');
    expect(seen.popups[1].url).to.equal(PAYPAL_URL);
  });

  it('cancels when it closes at PayPal and the shop gets the focus', async () => {
    const { popup } = await atPayPal();
    await severalLooks();
    popup.close();
    focusShop();
    await request('POST /checkouts/c1/cancel?seen=open');
  });

  it('does not cancel on reading as closed, nor on a focus event made by a script', async () => {
    const { popup, actions } = await atPayPal();
    await severalLooks();
    popup.close();
    dispatchEvent(new FocusEvent('focus'));
    await severalLooks();
    expect(cancels()).to.eql([]);
    expect(actions()).to.eql(['Show the window', 'Cancel']);
  });

  it('does not cancel if it was never seen alive at PayPal', async () => {
    const { button } = await mount();
    button.click();
    const [popup] = seen.popups;
    popup.location.replace = popup.close;
    (await request('POST /checkouts')).answer('open');
    await request('GET /checkouts/c1');
    focusShop();
    await severalLooks();
    expect(cancels()).to.eql([]);
  });

  it('does not cancel when it closes after the buyer has approved', async () => {
    const { popup, held } = await atPayPal();
    held.answer('processing');
    await severalLooks();
    popup.close();
    focusShop();
    await severalLooks();
    expect(cancels()).to.eql([]);
  });
});

describe('the whole tab goes to PayPal on the same click', () => {
  async function expectRedirect(attributes) {
    (await mount({ sku: 'mug', ...attributes })).button.click();
    const created = await request('POST /checkouts');
    created.answer('open');
    await until(() => seen.visits.length + seen.popups.length);
    expect([created.body.mode, seen.visits, seen.popups]).to.eql(['redirect', [PAYPAL_URL], []]);
    expect(seen.requests).to.have.length(1);
  }

  afterEach(() => delete navigator.userAgent);

  it('when window.open returns null', () => {
    window.open = () => null;
    return expectRedirect({ mode: 'popup' });
  });

  it('when window.open throws', () => {
    window.open = () => {
      throw new Error('No windows here');
    };
    return expectRedirect({ mode: 'popup' });
  });

  it('on a phone, without being asked to', () => {
    const value = 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile/15E148';
    Object.defineProperty(navigator, 'userAgent', { value, configurable: true });
    return expectRedirect();
  });
});
