import { expect } from 'chai';
import { atPayPal, goToReview, mount, outcomes, request, REVIEW, until } from '../page.fixture.js';

for (const status of ['paid', 'pending', 'canceled', 'expired', 'open']) {
  it(`shows and focuses a checkout that is ${status} after a redirect`, async () => {
    history.replaceState(null, '', '?payflow_checkout=c1');
    document.querySelector('main').style.paddingTop = '3000px';
    const { element, parts } = await mount();
    (await request('GET /checkouts/c1')).answer(status);
    await until(() => element.shadowRoot.activeElement === parts('status')[0]);
    expect(parts('status')[0].getBoundingClientRect().bottom).to.be.within(0, innerHeight);
  });
}

it('keeps a payment in view through a reload and a canceled press, and reports it once', async () => {
  const first = await atPayPal();
  first.held.answer('paid');
  await first.shows('Paid');
  first.element.remove();
  const { button, press, shows, actions } = await mount();
  (await request('GET /checkouts/c1')).answer('paid', { receiptUrl: '/receipt' });
  await shows('Paid');
  button.click();
  await shows('Opening');
  press('Cancel');
  await shows('Paid');
  expect([outcomes(), actions()]).to.eql([['payflow-success', 'payflow-cancel'], ['View receipt']]);
});

it('names the amount when a script changes the purchase, and of an authorization', async () => {
  const { element, held, shows, status } = await atPayPal();
  element.quantity = 2;
  await shows('Total: $12.50');
  held.answer('authorized');
  await shows('Approved');
  expect(status()).to.include('Total: $12.50');
});

it('says why PayPal wants a second approval', async () => {
  const { held, shows } = await atPayPal();
  held.answer('open', { changedTotal: true });
  await shows('The total has changed');
});

it('tells a buyer who is offline so', async () => {
  const { button, shows } = await mount();
  Object.defineProperty(navigator, 'onLine', { value: false, configurable: true });
  button.click();
  (await request('POST /checkouts')).drop();
  await shows('You are offline');
  delete navigator.onLine;
});

it("keeps the review's amounts true under a page translator", async () => {
  const shippingOptions = ['16.50', '42.50'].map((total) => ({
    id: total,
    label: 'Post',
    amount: '1.00',
    charges: [],
    total,
  }));
  const { parts, pay } = await goToReview(await atPayPal(), {
    ...REVIEW,
    shippingOptions,
    shippingOption: '16.50',
  });
  const [panel] = parts('review');
  for (const node of [...panel.querySelectorAll('*')].flatMap((each) => [...each.childNodes])) {
    if (node instanceof Text)
      node.replaceWith(Object.assign(document.createElement('font'), { textContent: node.data }));
  }
  panel.querySelectorAll('input')[1].click();
  expect([pay.textContent, panel.querySelector('.total dd').textContent]).to.eql([
    'Pay $42.50',
    '$42.50',
  ]);
});

it('offers a card with no PayPal logo', async () => {
  const { button, sent } = await atPayPal({ sku: 'mug', funding: 'card' });
  expect([button.innerText, sent.funding]).to.eql(['Debit or credit card', 'card']);
});
