import { expect } from 'chai';
import { mount, request, seen, sleep } from '../page.fixture.js';

// The wait comes once in a page's life, so this test has a file to itself.
it("reads the tab's memory only after a wait, which ends even if nothing is painted", async () => {
  const timers = [];
  window.requestAnimationFrame = () => 0;
  window.setTimeout = (run) => timers.push(run);
  sessionStorage.setItem('payflow-checkout:c1', `/backend ${location.href} 0:mug`);
  const { shows } = await mount({ sku: 'mug', endpoint: '/backend' });
  await sleep(0);
  expect(seen.requests).to.eql([]);

  timers[0]();
  (await request('GET /checkouts/c1')).answer('paid');
  await shows('Paid');
});
