import { expect } from 'chai';
import { render, request, seen, type, until } from '../page.fixture.js';

const QUOTE = 'POST /checkouts/quote';
const quote = (amount, charges = []) => ({
  amount,
  currency: 'USD',
  items: [{ unitPrice: amount }],
  charges,
});
const price = (sku) => `<payflow-price sku="${sku}">Ask us</payflow-price>`;
const shown = () => [...document.querySelectorAll('payflow-price')].map((each) => each.textContent);

async function answer(...quotes) {
  const before = shown().join();
  const asked = await request(QUOTE);
  asked.reply(Response.json({ quotes }));
  await until(() => shown().join() !== before);
  return asked.body.quotes;
}

async function sentBy({ button }) {
  button.click();
  return request('POST /checkouts');
}

it('shows prices and "Sold out" from one request, and keeps its text for a refusal', async () => {
  await render(
    `${['mug', 'vase', 'typo'].map(price).join('')}<payflow-checkout sku="mug"></payflow-checkout>`,
  );
  const bySku = {
    mug: quote('9.00'),
    vase: { error: { code: 'sold_out' } },
    typo: { error: { code: 'unknown_sku' } },
  };
  const { body, reply } = await request(QUOTE);
  reply(Response.json({ quotes: body.quotes.map(({ items }) => bySku[items[0].sku]) }));
  await until(() => shown().includes('Sold out'));
  expect([shown(), seen.requests.length]).to.eql([['$9.00', 'Sold out', 'Ask us'], 1]);
});

it('keeps its text, and names no amount, if the backend cannot be reached', async () => {
  const widget = await render(`${price('mug')}<payflow-checkout sku="mug"></payflow-checkout>`);
  (await request(QUOTE)).drop();
  expect([(await sentBy(widget)).body.shownAmount, shown()]).to.eql([undefined, ['Ask us']]);
});

for (const [attributes, charges, expected] of [
  ['sku="mug"', [], '9.10'],
  ['sku="mug" quantity="3"', [], '27.30'],
  ['sku="mug" quantity="3"', [{ name: 'tax' }], undefined],
  ['sku="vase"', [], undefined],
]) {
  it(`has ${attributes} with ${charges.length} charges send ${expected}`, async () => {
    const widget = await render(
      `${price('mug')}<payflow-checkout ${attributes}></payflow-checkout>`,
    );
    await answer(quote('9.10', charges));
    expect((await sentBy(widget)).body.shownAmount).to.equal(expected);
  });
}

it("follows a form's total, and shows a changed price", async () => {
  const widget =
    await render(`<form><input name="quantity" value="1"><payflow-price></payflow-price>
    <payflow-checkout sku="mug" from-form></payflow-checkout></form>`);
  await answer(quote('9.00'));
  type(widget.fields.quantity, '2');
  expect(shown()).to.eql(['']);
  expect((await answer(quote('18.00')))[0].form).to.equal('quantity=2');
  const sent = await sentBy(widget);
  expect(sent.body.shownAmount).to.equal('18.00');
  const error = {
    code: 'price_changed',
    message: 'No.',
    advice: 'It is now $38.00.',
    amount: '38.00',
  };
  sent.reply(Response.json({ error }, { status: 409 }));
  await widget.shows('now $38.00');
  (await request(QUOTE)).reply(Response.json({ quotes: [quote('38.00')] }));
  await until(() => shown()[0] === '$38.00');
  expect((await sentBy(widget)).body.shownAmount).to.equal('38.00');
});

it('does not call a form sold out when it only asks for more than is left', async () => {
  await render(`<form><input name="quantity" value="30"><payflow-price>Ask us</payflow-price>
    ${price('mug')}<payflow-checkout sku="mug" from-form></payflow-checkout></form>`);
  const tooFew = { error: { code: 'sold_out', field: 'quantity' } };
  const { body, reply } = await request(QUOTE);
  reply(Response.json({ quotes: body.quotes.map(({ form }) => (form ? tooFew : quote('9.00'))) }));
  await until(() => shown().includes('$9.00'));
  expect([shown(), document.querySelector('[sold-out]')]).to.eql([['Ask us', '$9.00'], null]);
});
