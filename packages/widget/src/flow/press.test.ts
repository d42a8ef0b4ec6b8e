import { expect } from 'chai';
import {
  goToPayPal,
  goToReview,
  lines,
  outcomes,
  render,
  request,
  seen,
  type,
} from '../page.fixture.js';

/** A gift form whose buyer is at PayPal. `copyOn` names an event at which a script copies the field. */
async function giving(attributes = 'from-form', copyOn?) {
  const widget = await render(`<form><input name="note"><input name="amount" value="50">
    <payflow-checkout currency="USD" ${attributes}></payflow-checkout></form>`);
  const { element, fields } = widget;
  if (copyOn)
    element.parentNode.addEventListener(copyOn, () => (element.amount = fields.amount.value));
  return goToPayPal(widget);
}

const amountOf = ({ form, amount }) => new URLSearchParams(form).get('amount') ?? amount;
const posts = () => lines().filter((line) => line.startsWith('POST'));

/** Checks that the first checkout is canceled before another begins, and gives the other's request. */
async function replacement() {
  expect(posts()).to.eql(['POST /checkouts', 'POST /checkouts/c1/cancel']);
  expect(seen.popups.map(({ closed }) => closed)).to.eql([true, false]);
  (await request('POST /checkouts/c1/cancel')).answer('canceled');
  const { body } = await request('POST /checkouts');
  expect(outcomes()).to.eql([]);
  return body;
}

describe('a press while the buyer is at PayPal', () => {
  for (const [changer, attributes, copyOn] of [
    ['the form', 'from-form'],
    ['a script that follows the field', 'amount="50"', 'input'],
    ['a payflow-start listener', '', 'payflow-start'],
  ]) {
    it(`starts afresh only once ${changer} has changed the purchase`, async () => {
      const { button, fields, popup, sent } = await giving(attributes, copyOn);
      fields.amount.click();
      button.click();
      expect([amountOf(sent), popup.focused, seen.popups.length]).to.eql(['50', 1, 1]);

      // A script's change to the form fires no event, and so stops nothing by itself.
      if (copyOn) type(fields.amount, '5');
      else fields.amount.value = '5';
      button.click();
      expect(amountOf(await replacement())).to.equal('5');
    });
  }

  for (const [status, text] of [
    ['paid', 'Paid'],
    ['processing', 'Confirming'],
  ]) {
    it(`starts no second payment if the first turns out to be ${status}`, async () => {
      const { button, fields, shows } = await giving();
      fields.amount.value = '5';
      button.click();
      (await request('POST /checkouts/c1/cancel')).answer(status);
      (await request('GET /checkouts/c1')).answer(status);
      await shows(text);
      if (status !== 'paid') (await request(`GET /checkouts/c1?seen=${status}`)).answer('paid');
      await shows('Paid');
      expect(posts()).to.eql(['POST /checkouts', 'POST /checkouts/c1/cancel']);
      expect([outcomes(), seen.popups[1].closed]).to.eql([['payflow-success'], true]);
    });
  }

  it('keeps the values of a form that has been frozen', async () => {
    const { element, button, fields, press, popup } = await giving('from-form amount="1"');
    fields.amount.disabled = true;
    press('Show the window');
    expect([popup.focused, seen.popups.length]).to.eql([1, 1]);

    element.note = 'For Ada';
    button.click();
    const body = await replacement();
    expect([amountOf(body), body.note]).to.eql(['50', 'For Ada']);
  });
});

describe("the review panel's Pay button", () => {
  it('does not pay for what the form has since replaced', async () => {
    const { fields, pay } = await goToReview(await giving());
    fields.amount.value = '5';
    pay.click();
    expect(amountOf(await replacement())).to.equal('5');
  });

  it('does not pay when the changed form is invalid', async () => {
    const { fields, pay } = await goToReview(await giving());
    fields.amount.required = true;
    fields.amount.value = '';
    pay.click();
    expect(posts()).to.eql(['POST /checkouts']);
    fields.amount.value = '5';
    pay.click();
    expect(amountOf(await replacement())).to.equal('5');
  });
});
