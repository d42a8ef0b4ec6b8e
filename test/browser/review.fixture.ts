export const order = {
  currency: 'USD',
  items: [
    { name: 'Stoneware mug', unitPrice: '12.50', quantity: 2 },
    { name: 'Tea towel', unitPrice: '8.00' },
  ],
  tax: '2.00',
  discount: '3.00',
  shippingOptions: [
    { id: 'standard', label: 'Standard, 3 to 5 days', amount: '4.00' },
    { id: 'express', label: 'Express, next day', amount: '11.00', tax: '2.50' },
  ],
};

/** The order's total with each option. */
export const [STANDARD, EXPRESS] = ['36.00', '43.50'];

/** Approves at PayPal under `user-action="continue"`. */
export async function continueAtPayPal(paypal, outcome = 'pay') {
  await paypal.locator(`input[value="${outcome}"]`).check();
  await paypal
    .getByRole('button', { name: 'Continue', exact: true })
    .click({ noWaitAfter: true })
    .catch((error) => {
      // A popup can be done and gone before the click is acknowledged.
      if (!paypal.isClosed()) throw error;
    });
}

export const panelOf = (page) => page.getByRole('region', { name: 'Review your order' });

export const pickExpress = (page) => page.getByRole('radio', { name: 'Express' }).check();
