import { expect } from 'chai';
import { mount, outcomes, render, request, seen, type, until } from '../page.fixture.js';

const MONTHLY = '<input type="checkbox" name="period" value="monthly" checked>';

const gift = (attributes, fields) =>
  render(`<form>${fields}<input name="amount" value="15">
    <payflow-checkout from-form currency="USD" ${attributes}></payflow-checkout></form>`);

async function sentBy({ button }) {
  button.click();
  return (await request('POST /checkouts')).body;
}

describe('the attributes', () => {
  it('are bought without from-form, with a warning of the fields', async () => {
    const body = await sentBy(
      await render(`<form><input name="quantity" value="3">
        <payflow-checkout sku="mug"></payflow-checkout></form>`),
    );
    expect([body.items, body.form]).to.eql([[{ sku: 'mug', quantity: 1 }], undefined]);
    await until(() => seen.logs.length);
    expect(seen.logs).to.eql(['<payflow-checkout> Set from-form to use the form.']);
  });

  it('give a period, a note and the wish for no address', async () => {
    const body = await sentBy(await gift('period="monthly" no-shipping note="For Ada"', ''));
    expect(body).to.include({ form: 'amount=15', currency: 'USD', period: 'monthly' });
    expect(body).to.include({ noShipping: true, note: 'For Ada' });
  });

  it('name no currency for a catalogue item', async () => {
    const body = await sentBy(await mount({ sku: 'book', currency: 'JPY' }));
    expect(body).not.to.have.property('currency');
  });

  for (const [attributes, expected] of [
    [
      { amount: '', currency: 'USD' },
      { amount: '', currency: 'USD' },
    ],
    [{ amount: '1,000', currency: 'USD' }, { amount: '1,000' }],
    [{ sku: 'mug', quantity: '0' }, { items: [{ sku: 'mug', quantity: 0 }] }],
    [
      { items: '[{"sku":"mug","options":{"Size":"S"}},{"sku":"book"}]' },
      { items: [{ sku: 'mug', options: { Size: 'S' } }, { sku: 'book' }] },
    ],
  ]) {
    it(`${JSON.stringify(attributes)} are left for the backend to judge`, async () => {
      expect(await sentBy(await mount(attributes))).to.deep.include(expected);
    });
  }

  it('keep a cart a list in a page that gives arrays a toJSON', async () => {
    const { button } = await mount({ items: '[{"sku":"mug"}]' });
    Array.prototype.toJSON = () => 'a string';
    button.click();
    delete Array.prototype.toJSON;
    expect((await request('POST /checkouts')).body.items).to.eql([{ sku: 'mug' }]);
  });
});

describe('from-form', () => {
  it('needs a form', async () => {
    (await mount({ 'from-form': '' })).button.click();
    await until(() => seen.events.length + seen.requests.length);
    expect([seen.popups, seen.requests]).to.eql([[], []]);
    expect([outcomes(), seen.events[0].detail.code]).to.eql([['payflow-error'], 'misconfigured']);
  });

  it('buys an order sheet that a listener freezes', async () => {
    const widget = await render(`<form id="sheet"><fieldset>
        <input name="quantity[mug]" value="2"><input name="quantity[lamp]">
      </fieldset></form>
      <payflow-checkout from-form form="sheet"></payflow-checkout>`);
    widget.element.addEventListener('payflow-start', () => (widget.fields[0].disabled = true));
    const { form } = await sentBy(widget);
    expect(decodeURIComponent(form)).to.equal('quantity[mug]=2&quantity[lamp]=');
  });

  it('sends an unticked period as blank, so that it overrides the attribute', async () => {
    const widget = await gift('period="monthly"', MONTHLY);
    widget.fields.period.click();
    expect((await sentBy(widget)).form).to.equal('amount=15&period=');
  });

  it('does not put back what the buyer unticks while the shop is slow', async () => {
    const note = '<input type="checkbox" name="note" value="For Ada" checked>';
    const { element, button, fields } = await gift('', MONTHLY + note);
    const { promise, resolve } = Promise.withResolvers();
    element.addEventListener('payflow-start', (event) => event.waitUntil(promise));
    button.click();
    fields.period.click();
    fields.note.click();
    type(fields.amount, '120');
    resolve();
    expect((await request('POST /checkouts')).body.form).to.equal('amount=120&period=');
  });
});
