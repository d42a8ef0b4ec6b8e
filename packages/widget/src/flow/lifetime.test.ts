import { expect } from 'chai';
import { atPayPal, mount, outcomes, request, seen, sleep, until } from '../page.fixture.js';

const real = { setTimeout, clearTimeout, setInterval, clearInterval };
const main = () => document.querySelector('main');

/** The widget's timers, by id, from now on. None of them fires by itself. */
function holdTimers() {
  const timers = new Map();
  let last = 1e6;
  window.setTimeout = window.setInterval = (run, ms) => (timers.set(++last, { run, ms }), last);
  window.clearTimeout = window.clearInterval = (id) =>
    timers.delete(id) || real.clearTimeout.call(window, id);
  return timers;
}

// A page's first button sets one timer for the whole page, which these tests must not hold.
before(async () => {
  const first = document.body.appendChild(document.createElement('payflow-checkout'));
  await first.updateComplete;
  first.remove();
});

afterEach(() => Object.assign(window, real));

describe('a button that leaves the page', () => {
  it('keeps its window and no timer, and reports once when it is back', async () => {
    const timers = holdTimers();
    const { element, popup, held } = await atPayPal();
    expect(timers.size).to.be.above(0);
    element.remove();
    main().append(element);
    element.remove();
    await sleep(0);
    expect([timers.size, held.init.signal.aborted, popup.closed]).to.eql([0, true, false]);

    main().append(element);
    (await request('GET /checkouts/c1')).answer('paid');
    await until(() => outcomes().length);
    expect([outcomes(), timers.size]).to.eql([['payflow-success'], 0]);
  });

  it('leaves no timer while it is waiting to ask again', async () => {
    const timers = holdTimers();
    const { element, held, shows } = await atPayPal();
    held.drop();
    await shows('Reconnecting');
    element.remove();
    expect(timers.size).to.equal(0);
  });

  it('hands over to its replacement, even before the backend has answered', async () => {
    const first = await mount();
    first.button.click();
    first.element.remove();
    const second = await mount();
    await sleep(0);
    (await request('POST /checkouts')).answer('open');
    (await request('GET /checkouts/c1')).answer('paid');
    await second.shows('Paid');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it('does not take the tab to PayPal from the next route', async () => {
    const { element, button } = await mount({ sku: 'mug', mode: 'redirect' });
    button.click();
    element.remove();
    (await request('POST /checkouts')).answer('open', { redirectUrl: '#paypal' });
    await request('POST /checkouts/c1/cancel');
    expect(location.hash).to.equal('');
  });
});

describe('a backend that never answers', () => {
  it('ends the click in an error, closes the window, and can be tried again', async () => {
    const timers = holdTimers();
    const { button, shows, actions } = await mount();
    button.click();
    await request('POST /checkouts');
    [...timers.values()].find(({ ms }) => ms > 25_000).run();
    await shows('not available');
    expect(seen.events.map(({ detail }) => detail.code)).to.eql(['network_error']);
    expect([seen.popups[0].closed, actions()]).to.eql([true, ['Try again']]);
  });

  it('is asked again about a checkout under way, which stays locked', async () => {
    const timers = holdTimers();
    const { button, shows } = await atPayPal();
    [...timers.values()].find(({ ms }) => ms > 25_000).run();
    await shows('Reconnecting');
    expect(button.ariaDisabled).to.equal('true');
    [...timers.values()].at(-1).run();
    (await request('GET /checkouts/c1')).answer('paid');
    await shows('Paid');
  });
});
