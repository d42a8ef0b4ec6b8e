import { expect } from 'vitest';
import { HOUR } from '../../packages/server/src/core/time.js';
import { exportOf } from '../support/export.js';
import { afterCheckout } from '../support/merchant.js';

export async function afterSale(options) {
  const scene = await afterCheckout({}, options);
  const { simulator, id, pass, record } = scene;
  const [{ ppref }] = simulator.ledger();
  const [first] = simulator.ipns();
  return {
    ...scene,
    ppref,
    /** The export's rows, in short. */
    rows: async () => (await exportOf(scene)).map(({ type, gross }) => `${type} ${gross}`),
    /** A genuine IPN about a new transaction on the payment. */
    notify: (fields) =>
      simulator.sendIpn({
        url: first.url,
        fields: {
          txn_id: '7AA00000AA0000000',
          parent_txn_id: ppref,
          mc_currency: 'USD',
          ...fields,
        },
      }),
    /** Delivers the messages that follow the payment's own, and lets any that wait run out of time. */
    async settle(ipns = simulator.ipns().slice(1)) {
      for (const ipn of ipns) expect(await simulator.sendIpn(ipn)).toBe(200);
      await pass(HOUR);
      await pass();
      return record(id);
    },
  };
}
