import { expect } from 'chai';
import { atPayPal, mount, outcomes, request, seen, until } from '../page.fixture.js';

const SHOP = `${location.origin}/shop`;

describe('the success URL', () => {
  it('gets the id, after the event', async () => {
    const { element, held, shows } = await atPayPal();
    let visitsBefore;
    element.addEventListener('payflow-success', () => (visitsBefore = seen.visits.length));
    held.answer('paid', { nextUrl: `${SHOP}?from=cart#top` });
    await shows('Paid');
    expect([visitsBefore, seen.visits]).to.eql([0, [`${SHOP}?from=cart&payflow_checkout=c1#top`]]);
  });

  it('within the page is reached without loading it again', async () => {
    const nextUrl = `${location.href}#thanks`;
    const { held, shows } = await atPayPal();
    held.answer('paid', { nextUrl });
    await shows('Paid');
    expect([location.href, seen.visits, outcomes()]).to.eql([nextUrl, [], ['payflow-success']]);
  });

  it('that a listener set to the same page does not hide the end of a redirect', async () => {
    history.replaceState(null, '', SHOP);
    const before = await mount({ sku: 'mug', mode: 'redirect' });
    before.button.click();
    (await request('POST /checkouts')).answer('open');
    await until(() => seen.visits.length);
    before.element.remove();

    history.replaceState(null, '', `${SHOP}?payflow_checkout=c1`);
    const { button } = await mount();
    (await request('GET /checkouts/c1')).answer('paid', { nextUrl: SHOP });
    await until(() => button.ariaDisabled === 'false');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it("of a plain form's payment keeps the id, and a button there reports nothing", async () => {
    history.replaceState(null, '', `${SHOP}?payflow_checkout=c1`);
    const { button, status } = await mount();
    (await request('GET /checkouts/c1')).answer('paid', { nextUrl: SHOP });
    await until(() => button.ariaDisabled === 'false');
    expect([outcomes(), status(), location.search]).to.eql([[], '', '?payflow_checkout=c1']);
  });
});
