import { expect } from 'chai';
import { mount, request, seen, sleep, until } from './page.fixture.js';

const main = () => document.querySelector('main');

async function inForm(formAttributes = '', fieldsetAttributes = '') {
  main().innerHTML = `<form ${formAttributes}>
    <fieldset ${fieldsetAttributes}><input required></fieldset></form>`;
  const [form, fieldset, input] = main().querySelectorAll('*');
  return { form, fieldset, input, ...(await mount({ sku: 'mug' }, fieldset)) };
}

/** An element that is not upgraded until it is put in the page. */
function undefinedElement(properties) {
  const element = document.implementation.createHTMLDocument().createElement('payflow-checkout');
  return Object.assign(element, properties);
}

describe('in a form', () => {
  it('an invalid field stops a click and start(), before payflow-start', async () => {
    const { element, button, input } = await inForm();
    let starts = 0;
    element.addEventListener('payflow-start', () => starts++);
    button.click();
    element.start();
    expect([starts, seen.popups, seen.requests]).to.eql([0, [], []]);
    expect(document.activeElement).to.equal(input);
  });

  it('a canceled start shows nothing, and the next click sells without submitting the form', async () => {
    const { element, button, input, status } = await inForm();
    input.value = 'Ada';
    element.addEventListener('payflow-start', (event) => event.preventDefault(), { once: true });
    button.click();
    await element.updateComplete;
    expect([status(), seen.popups]).to.eql(['', []]);
    button.click();
    await sleep(20);
    expect([seen.requests.length, seen.visits]).to.eql([1, []]);
  });

  it('novalidate lets it start', async () => {
    (await inForm('novalidate')).button.click();
    expect(seen.requests).to.have.length(1);
  });

  it('a form named by the form attribute counts too', async () => {
    main().innerHTML = '<form id="address"><input required></form>';
    (await mount({ sku: 'mug', form: 'address' })).button.click();
    expect(seen.requests).to.eql([]);
  });

  it('a field that turns invalid later does not keep the buyer from the window', async () => {
    const { button, input } = await inForm();
    input.value = 'Ada';
    button.click();
    input.value = '';
    button.click();
    expect(seen.popups.map(({ focused }) => focused)).to.eql([1]);
  });

  it('the button follows its fieldset', async () => {
    const { element, button, fieldset } = await inForm('novalidate', 'disabled');
    element.start();
    expect([button.disabled, seen.requests]).to.eql([true, []]);
    fieldset.disabled = false;
    await until(() => !button.disabled);
    fieldset.disabled = true;
    await until(() => button.disabled);
  });

  it('"Try again" is offered only while it would work', async () => {
    const { button, fieldset, actions } = await inForm('novalidate');
    button.click();
    (await request('POST /checkouts')).drop();
    await until(() => actions().includes('Try again'));
    fieldset.disabled = true;
    await until(() => actions().length === 0);
  });
});

describe('properties', () => {
  it('count as soon as they are set', async () => {
    const { element } = await mount();
    element.disabled = true;
    element.start();
    expect(seen.requests).to.eql([]);
    await element.updateComplete;
    Object.assign(element, { disabled: false, quantity: 3 });
    element.setAttribute('sku', 'book');
    element.start();
    expect(seen.requests.map(({ body }) => body.items)).to.eql([[{ sku: 'book', quantity: 3 }]]);
  });

  it('set before the element is defined are kept', () => {
    const items = [{ sku: 'book', quantity: 2 }];
    main()
      .appendChild(undefinedElement({ items, endpoint: '/early' }))
      .start();
    expect(seen.requests.map(({ url, body }) => [url, body.items])).to.eql([
      ['/early/checkouts', items],
    ]);
  });

  it('set before the element is defined say where to ask after a redirect', async () => {
    history.replaceState(null, '', '?payflow_checkout=c1');
    main().append(undefinedElement({ sku: 'mug', endpoint: '/early' }));
    expect((await request('GET /checkouts/c1')).url).to.equal('/early/checkouts/c1');
  });
});

describe('texts', () => {
  it('takes JSON or an object', async () => {
    const { element, button } = await mount({ texts: '{"checkout":"PayPal now"}' });
    expect(button.textContent).to.equal('PayPal now');
    element.texts = { checkout: 'PayPal later' };
    await element.updateComplete;
    expect([button.textContent, seen.logs]).to.eql(['PayPal later', []]);
  });

  for (const texts of ['{checkout:', '"Buy"', '{"checkout":5}', '{"checkout":null}']) {
    it(`${texts} is reported once, and the button still sells`, async () => {
      const { button, shows } = await mount({ sku: 'mug', texts });
      button.click();
      await shows('Opening');
      expect(button.textContent).to.equal('PayPal Checkout');
      expect(seen.logs).to.have.length(1);
      expect(seen.logs[0]).to.include('texts must be JSON');
    });
  }
});
