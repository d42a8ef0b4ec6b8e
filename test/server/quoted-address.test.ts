import { expect, it } from 'vitest';
import { stage } from '../support/stage.js';

const quoteShipping = () => [{ id: 'ground', label: 'Ground', amount: '5.00' }];

async function confirmed(address, options = { quoteShipping }) {
  const scene = await stage({ sweeping: false, ...options });
  scene.simulator.script({ call: 'get', fields: address, times: Infinity });
  const { id } = await scene.buyer.buy({ userAction: 'continue' });
  await scene.buyer.post(`/checkouts/${id}/confirm`, {});
  return { record: await scene.record(id), sent: scene.calls('do')[0].request };
}

it.each([
  ['quoted for', { quoteShipping }],
  ['shown in the review step', {}],
])('Do names the address that was %s', async (_, options) => {
  const address = {
    SHIPTOSTREET: '4 Kiln Lane',
    SHIPTOCITY: 'Reno',
    SHIPTOSTATE: 'NV',
    SHIPTOZIP: '89501',
    SHIPTOCOUNTRY: 'US',
  };
  const { record, sent } = await confirmed(address, options);
  expect(record.status).toBe('paid');
  expect(sent).toMatchObject(address);
});

it('an address that the gateway could not take back is fitted, and kept whole in the record', async () => {
  const [name, street] = [
    'Maria de los Angeles Fernandez Quintanilla',
    '1200 North Sample Boulevard East',
  ];
  const { record, sent } = await confirmed({
    SHIPTONAME: name,
    SHIPTOSTREET: street,
    SHIPTOSTREET2: 'Flat 2',
    SHIPTOZIP: '',
    SHIPTOCOUNTRY: 'HK',
  });
  expect(record).toMatchObject({ status: 'paid', shippingAddress: { name, street } });
  expect(sent).toMatchObject({
    SHIPTONAME: 'Maria de los Angeles Fernandez Q',
    SHIPTOSTREET: '1200 North Sample Boulevard',
    SHIPTOSTREET2: 'East, Flat 2',
    SHIPTOZIP: 'N/A',
  });
});
