import { expect } from 'chai';
import { mount, outcomes, request, seen } from '../page.fixture.js';

const comeBackTo = (address = '/shop?payflow_checkout=c1') =>
  history.replaceState({ route: 1 }, '', address);

describe('coming back from a redirect', () => {
  for (const [address, cleaned] of [
    ['/shop?payflow_checkout=c1', '/shop'],
    ['/shop?q=a%20b+c&flag&payflow_checkout=c1#/cart?step=2', '/shop?q=a%20b+c&flag#/cart?step=2'],
    ['/shop?payflow_checkout=c1&a=1&b=2', '/shop?a=1&b=2'],
  ]) {
    it(`turns ${address} into ${cleaned}`, async () => {
      comeBackTo(address);
      const { shows } = await mount();
      (await request('GET /checkouts/c1')).answer('paid');
      await shows('Paid');
      expect(location.href).to.equal(location.origin + cleaned);
      expect(history.state).to.eql({ route: 1 });
    });
  }

  it('keeps the id in the address while confirming, so that a reload goes on waiting', async () => {
    comeBackTo();
    const { shows } = await mount();
    (await request('GET /checkouts/c1')).answer('processing');
    await shows('Confirming');
    expect(location.search).to.equal('?payflow_checkout=c1');
  });

  it('locks every button until the one that was pressed is found, which alone reports', async () => {
    comeBackTo();
    const [book, mug, otherMug] = [await mount({ sku: 'book' }), await mount(), await mount()];
    expect(mug.button.ariaDisabled).to.equal('true');
    (await request('GET /checkouts/c1')).answer('paid', { button: '1:mug' });
    (await request('GET /checkouts/c1')).answer('paid', { button: '1:mug' });
    await otherMug.shows('Paid');
    expect(outcomes()).to.eql(['payflow-success']);
    expect([book.status(), mug.status(), mug.button.ariaDisabled]).to.eql(['', '', 'false']);
  });

  it('reports on the first button if the pressed one is gone', async () => {
    comeBackTo();
    const [first] = [await mount(), await mount()];
    (await request('GET /checkouts/c1')).answer('paid', { button: '0:tea' });
    await first.shows('Paid');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it('passes to another button when the one asking is removed', async () => {
    comeBackTo();
    const [first, second] = [await mount(), await mount()];
    first.element.remove();
    (await request('GET /checkouts/c1')).answer('paid');
    await second.shows('Paid');
  });

  it("asks each of the page's backends before calling the checkout unknown", async () => {
    comeBackTo();
    await mount({ sku: 'mug', endpoint: '/one' });
    const { shows } = await mount({ sku: 'mug', endpoint: '/two' });
    (await request('GET /checkouts/c1')).refuse(404, 'not_found');
    (await request('GET /checkouts/c1')).refuse(404, 'not_found');
    await shows('not found');
    expect(seen.requests.map(({ url }) => url)).to.eql(['/one/checkouts/c1', '/two/checkouts/c1']);
    expect(outcomes()).to.eql(['payflow-error']);
  });

  it('offers to continue or cancel a checkout that is still open, whatever the address says', async () => {
    comeBackTo('/shop?status=paid&PayerID=X&payflow_checkout=c1');
    const { shows, actions } = await mount();
    (await request('GET /checkouts/c1')).answer('open');
    await shows('not finished');
    expect(actions()).to.eql(['Continue to PayPal', 'Cancel']);
    expect(outcomes()).to.eql([]);
  });
});
