import { describe, expect, it } from 'vitest';
import { approve, cancelAtPayPal, payButton, visitShop } from './journey.fixture.js';

describe.each(['popup', 'redirect'])('by %s', (mode) => {
  async function goToPayPal(attributes = 'sku="mug"') {
    const visit = await visitShop({ attributes: `${attributes} mode="${mode}"` });
    const paypal =
      mode === 'popup'
        ? await visit.openPopup()
        : await visit.button.click().then(() => visit.page);
    await payButton(paypal).waitFor();
    return { ...visit, paypal };
  }

  it('a buyer pays, and no cookie or storage is left', async () => {
    const visit = await goToPayPal('sku="mug" quantity="2" reference="A-1"');
    await approve(visit.paypal);
    await visit.shows('Paid $25.00');
    await visit.reported('success');
    expect(visit.events[0].checkout).toMatchObject({ status: 'paid', reference: 'A-1' });
    expect(visit.charges()).toEqual(['25.00 USD']);
    await expect.poll(() => visit.context.pages().length).toBe(1);
    expect(await visit.context.storageState()).toEqual({ cookies: [], origins: [] });
    expect(await visit.page.evaluate(() => sessionStorage.length)).toBe(0);
  });

  it('a buyer cancels at PayPal', async () => {
    const visit = await goToPayPal();
    await cancelAtPayPal(visit.paypal);
    await visit.shows('Payment canceled');
    await visit.reported('cancel');
    expect(visit.charges()).toEqual([]);
  });

  it('a declined payment is an error, and can be tried again', async () => {
    const visit = await goToPayPal();
    await approve(visit.paypal, 'decline');
    await visit.shows('declined');
    await visit.reported('error');
    expect(visit.events[0].code).toBe('declined');
    expect(visit.charges()).toEqual([]);

    const retry = () => visit.action('Try again').click();
    await approve(
      mode === 'popup' ? await visit.openPopup(retry) : await retry().then(() => visit.page),
    );
    await visit.reported('error', 'success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('a buyer whose funding fails is sent back to "Pay Now", and pays once', async () => {
    const visit = await goToPayPal();
    await approve(visit.paypal, 'funding-failure');
    await visit.paypal.getByText('Your funding source failed').waitFor();
    expect(new URL(visit.paypal.url()).searchParams.get('useraction')).toBe('commit');
    await approve(visit.paypal);
    await visit.reported('success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });

  it('a buyer goes on to success-url after the event', async () => {
    const visit = await goToPayPal('sku="tea" success-url="/thanks"');
    await approve(visit.paypal);
    await visit.page.waitForURL(({ pathname }) => pathname === '/thanks');
    await visit.reported('success');
    expect(visit.charges()).toEqual(['800 JPY']);
  });
});

it('sells a cart', async () => {
  const items = JSON.stringify([{ sku: 'mug', quantity: 2 }, { sku: 'book' }]);
  const visit = await visitShop({ attributes: `items='${items}'` });
  await approve(await visit.openPopup());
  await visit.shows('Paid $74.00');
  expect(visit.charges()).toEqual(['74.00 USD']);
});

it('sends a chosen amount as one line, so that PayPal shows it above "Pay Now"', async () => {
  const visit = await visitShop({ attributes: 'amount="7.00" currency="USD" description="Gift"' });
  await approve(await visit.openPopup());
  await visit.reported('success');
  expect(visit.calls('set')[0].request).toMatchObject({ L_NAME0: 'Gift', L_COST0: '7.00' });
  expect(visit.charges()).toEqual(['7.00 USD']);
});

it('reports an eCheck as pending, not as a success', async () => {
  const visit = await visitShop();
  await approve(await visit.openPopup(), 'echeck');
  await visit.shows('is pending');
  await visit.reported('pending');
  expect(visit.simulator.ledger()).toMatchObject([{ status: 'pending' }]);
});

describe('a buyer who tampers with the price', () => {
  it.each([{ amount: '0.01' }, { currency: 'JPY' }, { items: [{ sku: 'book', price: '0.01' }] }])(
    'is refused after adding %j to the request',
    async (change) => {
      const visit = await visitShop({ attributes: 'sku="book" mode="redirect"', routed: true });
      await visit.page.route('**/checkouts', (route) =>
        route.continue({
          postData: JSON.stringify({ ...route.request().postDataJSON(), ...change }),
        }),
      );
      await visit.button.click();
      await visit.reported('error');
      expect(visit.events[0].code).toBe('invalid_request');
      expect(visit.simulator.exchanges()).toEqual([]);
    },
  );

  it('pays the stored amount, whatever the element says afterwards', async () => {
    const visit = await visitShop({ attributes: 'sku="book" currency="JPY"' });
    const popup = await visit.openPopup();
    await visit.page.locator('payflow-checkout').evaluate((element) => (element.amount = '0.01'));
    await approve(popup);
    await visit.shows('Paid $49.00');
    expect(visit.charges()).toEqual(['49.00 USD']);
  });
});
