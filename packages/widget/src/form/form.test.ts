import { expect } from 'chai';
import {
  goToPayPal,
  goToReview,
  lines,
  outcomes,
  render,
  request,
  REVIEW,
  seen,
  type,
  until,
} from '../page.fixture.js';

const GIFT = `<form>
  <input type="radio" name="amount" value="10" checked required><input type="radio" name="amount" value="25">
  <input name="amount" id="other"><textarea name="note"></textarea><input name="search">
  <input type="password" id="word"><input autocomplete="cc-csc" id="code"><input id="digits">
  <payflow-checkout from-form currency="USD"></payflow-checkout></form>`;

// First, while the page has not loaded the form's code.
it("opens the window at a click that comes before the form's code, and buys what the form says", async () => {
  document.querySelector('main').innerHTML = GIFT;
  document.querySelector('payflow-checkout').start();
  expect([seen.popups.length, lines()]).to.eql([1, []]);
  expect((await request('POST /checkouts')).body.form).to.equal('amount=10&amount=&note=');
});

describe("a buyer's edit", () => {
  it('stops the checkout with no event, unless it is no part of the purchase', async () => {
    const { fields, popup, shows } = await goToPayPal(await render(GIFT));
    type(fields.search, 'tea');
    expect(popup.closed).to.equal(false);
    type(fields.other, '40');
    expect(popup.closed).to.equal(true);
    (await request('POST /checkouts/c1/cancel')).answer('canceled', { nextUrl: '/canceled' });
    await shows('Your order changed');
    expect([outcomes(), seen.visits]).to.eql([[], []]);
  });

  it('that the payment beat is told what was paid for', async () => {
    const { fields, shows } = await goToPayPal(await render(GIFT));
    type(fields.other, '40');
    (await request('POST /checkouts/c1/cancel')).answer('paid', {
      items: [{ name: 'Gold ring', quantity: 2 }],
    });
    await shows('For: Gold ring ×\u00a02');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it('stops a review that follows a redirect', async () => {
    history.replaceState(null, '', '?payflow_checkout=c1');
    const widget = await render(GIFT);
    await goToReview({ ...widget, held: await request('GET /checkouts/c1') }, REVIEW);
    type(widget.fields.note, 'For Ada');
    (await request('POST /checkouts/c1/cancel')).answer('canceled');
    await widget.shows('Your order changed');
    expect(widget.parts('review')).to.eql([]);
  });

  it('takes away the advice about a refused field', async () => {
    const { button, fields, shows, status } = await render(GIFT);
    button.click();
    const error = {
      code: 'invalid_amount',
      message: 'No.',
      field: 'amount',
      advice: 'Enter less.',
    };
    (await request('POST /checkouts')).reply(Response.json({ error }, { status: 400 }));
    await shows('Enter less.');
    expect(fields.other.ariaInvalid).to.equal('true');
    type(fields.other, '5');
    await until(() => !status());
    expect(fields.other.ariaInvalid).to.equal(null);
  });
});

it('counts and shows only the amount that was chosen last', async () => {
  const { button, fields } = await render(GIFT);
  type(fields.other, '100');
  expect([fields[0].checked, fields.other.form.checkValidity()]).to.eql([false, true]);
  fields[1].click();
  button.click();
  expect((await request('POST /checkouts')).body.form).to.equal('amount=25&amount=&note=');
});

it('brings the form back in the next page, without passwords or cards', async () => {
  const before = await render(GIFT);
  const typed = {
    other: '40',
    note: 'For Ada',
    word: 'secret',
    code: 'secret',
    digits: '4111 1111 1111 1111',
  };
  for (const [name, value] of Object.entries(typed)) type(before.fields[name], value);
  await goToPayPal(before);
  dispatchEvent(new PageTransitionEvent('pagehide'));
  expect(JSON.stringify({ ...sessionStorage })).not.to.match(/secret|4111/);
  const { fields } = await render(GIFT);
  expect([fields[0].checked, fields.other.value, fields.note.value]).to.eql([
    false,
    '40',
    'For Ada',
  ]);
  expect(fields.other.form.checkValidity()).to.equal(true);
});
