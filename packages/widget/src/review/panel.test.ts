import { expect } from 'chai';
import {
  atPayPal,
  goToReview,
  lines,
  mount,
  outcomes,
  request,
  REVIEW,
  skipPauses,
  until,
} from '../page.fixture.js';

const CONFIRM = 'POST /checkouts/c1/confirm';

const reviewing = async (changes) => goToReview(await atPayPal(), { ...REVIEW, ...changes });
const option = (id, total) => ({ id, label: id, amount: '1.00', charges: [], total });
const confirms = () => lines().filter((line) => line === CONFIRM);

describe('the review panel', () => {
  it('comes back on a page that is loaded anew, and cancels for good', async () => {
    (await reviewing()).element.remove();
    const { parts, press, shows } = await mount();
    (await request('GET /checkouts/c1')).answer('review', { review: REVIEW });
    await until(() => parts('review').length);
    press('Cancel');
    (await request('POST /checkouts/c1/cancel')).answer('canceled');
    await shows('Payment canceled');
    expect([outcomes(), parts('review'), confirms()]).to.eql([['payflow-cancel'], [], []]);
  });

  it('sends the same choice again when the answer to Pay is lost', async () => {
    const { parts, pay, shows } = await reviewing({
      shippingOptions: [option('standard', '13.50'), option('express', '20.00')],
      shippingOption: 'standard',
      approvalId: 'a1',
    });
    parts('review')[0].querySelectorAll('input')[1].click();
    skipPauses();
    pay.click();
    (await request(CONFIRM)).drop();
    const again = await request(CONFIRM);
    expect(again.body).to.eql({ amount: '20.00', shippingOption: 'express', approvalId: 'a1' });
    again.answer('paid');
    await shows('Paid');
    expect(outcomes()).to.eql(['payflow-success']);
  });

  it("gives way to the merchant's refusal, as text", async () => {
    const { parts, pay, shows } = await reviewing();
    pay.click();
    const error = { code: 'refused', message: '<b>Sold</b> out.' };
    (await request(CONFIRM)).answer('failed', { error });
    await shows('<b>Sold</b> out.');
    expect([outcomes(), parts('review')]).to.eql([['payflow-error'], []]);
  });

  for (const agreement of ['A mug each month', undefined]) {
    it(`mentions ${agreement ? 'an' : 'no'} agreement if the buyer has given ${agreement ? 'one' : 'none'}`, async () => {
      const [panel] = (await reviewing({ agreement })).parts('review');
      expect(/You also agree to: (.*)/.exec(panel.innerText)?.[1]).to.equal(agreement);
    });
  }
});
