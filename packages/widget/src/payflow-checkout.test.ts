import { expect } from 'chai';
import { loadScript, mount, outcomes, request, seen, until } from './page.fixture.js';

describe('the button', () => {
  for (const [label, name] of [
    ['checkout', 'PayPal Checkout'],
    ['pay', 'Pay with PayPal'],
    ['donate', 'Donate with PayPal'],
    ['paypal', 'PayPal'],
  ]) {
    it(`reads "${name}" under label=${label}`, async () => {
      const { button } = await mount({ sku: 'mug', label });
      expect(button.ariaLabel).to.equal(name);
      expect(button.textContent).to.equal(name);
    });
  }

  it('takes its colour and shape from attributes', async () => {
    const look = async (attributes) => {
      const { backgroundColor, borderRadius } = getComputedStyle((await mount(attributes)).button);
      return [backgroundColor, borderRadius];
    };
    expect(await look({})).to.eql(['rgb(96, 205, 255)', '4px']);
    expect(await look({ color: 'gold', shape: 'sharp' })).to.eql(['rgb(255, 196, 57)', '0px']);
  });

  it('is 48 px tall and asks nothing of the backend before a click', async () => {
    const { element } = await mount();
    expect(element.offsetHeight).to.equal(48);
    expect(seen.requests).to.eql([]);
  });

  it("shows the merchant's artwork in place of its own", async () => {
    const { element, button } = await mount();
    element.append(Object.assign(new Image(), { slot: 'logo' }));
    expect(button.querySelector('svg').getClientRects()).to.have.length(0);
  });

  it('names the allowed values when given another, and uses the default', async () => {
    const { button } = await mount({ sku: 'mug', label: 'purchase' });
    expect(seen.logs[0]).to.include('label must be one of: checkout, pay');
    expect(button.ariaLabel).to.equal('PayPal Checkout');
  });

  it('starts nothing while disabled, or when payflow-start is canceled', async () => {
    (await mount({ sku: 'mug', disabled: '' })).element.start();
    const { element, button } = await mount();
    element.addEventListener('payflow-start', (event) => event.preventDefault());
    button.click();
    expect([seen.popups, seen.requests]).to.eql([[], []]);
  });

  it('keeps the first definition when its script is loaded again', async () => {
    const first = customElements.get('payflow-checkout');
    await loadScript();
    expect(customElements.get('payflow-checkout')).to.equal(first);
  });
});

describe('the order', () => {
  async function sent(attributes, parent) {
    (await mount(attributes, parent)).button.click();
    return request('POST /checkouts');
  }

  it("goes to the script's folder, with no header that needs a preflight", async () => {
    const { url, init, body } = await sent({ sku: 'mug', quantity: '2', reference: '' });
    expect(url).to.equal(`${location.origin}/backend/checkouts`);
    expect(init.headers).to.equal(undefined);
    expect(body).to.eql({
      pageUrl: location.href,
      items: [{ sku: 'mug', quantity: 2 }],
      mode: 'popup',
      button: '0:mug',
    });
  });

  it('carries a chosen amount, and absolute return addresses', async () => {
    const donation = { amount: '5.00', currency: 'USD', description: 'Gift' };
    const { url, body } = await sent({ ...donation, endpoint: '/pay/', 'success-url': '/thanks' });
    expect(url).to.equal('/pay/checkouts');
    expect(body).to.include({ ...donation, successUrl: `${location.origin}/thanks` });
  });

  it('is read after payflow-start, and takes a cart as a property', async () => {
    const { element } = await mount({ items: '[{"sku":"book"}]' });
    element.addEventListener('payflow-start', () => (element.items = [{ sku: 'tea' }]));
    element.start();
    expect((await request('POST /checkouts')).body.items).to.eql([{ sku: 'tea' }]);
  });

  it('names the nearest language, through a shadow root', async () => {
    const host = Object.assign(document.createElement('div'), { lang: 'de_DE' });
    document.querySelector('main').append(host);
    const { body } = await sent({ sku: 'mug' }, host.attachShadow({ mode: 'open' }));
    expect(body.locale).to.equal('de-DE');
  });

  for (const [attributes, cure] of [
    [{}, 'exactly one of sku, items, order and amount'],
    [{ sku: 'mug', amount: '0.01' }, 'exactly one of sku, items, order and amount'],
    [{ amount: '5.00' }, 'Set currency'],
    [{ items: '[{sku:mug}]' }, 'items must be JSON'],
  ]) {
    it(`tells the developer what is wrong with ${JSON.stringify(attributes)}`, async () => {
      (await mount(attributes)).button.click();
      await until(() => seen.events.length);
      expect(outcomes()).to.eql(['payflow-error']);
      expect(seen.events[0].detail.code).to.equal('misconfigured');
      expect(seen.logs[0]).to.include(cure);
      expect([seen.popups, seen.requests]).to.eql([[], []]);
    });
  }
});
