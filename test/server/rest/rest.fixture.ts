import { afterCheckout } from '../../support/merchant.js';
import { stage } from '../../support/stage.js';

export const restStage = (options) => stage({ gateway: 'rest', sweeping: false, ...options });

export const afterRestCheckout = (order, options) =>
  afterCheckout(order, { gateway: 'rest', ...options });

/** PayPal's answer to a call that it refuses. */
export const issue = (name, httpStatus = 422) => ({
  httpStatus,
  json: { name: 'UNPROCESSABLE_ENTITY', debug_id: 'a1b2c3', details: [{ issue: name }] },
});

export const captureIn = (order) => order.purchase_units[0].payments.captures[0];

/** A checkout whose buyer has come back, with these faults in the way. */
export async function returnedWith(faults, options) {
  const scene = await restStage(options);
  const { id, returnUrl } = await scene.buyer.approve();
  for (const fault of faults) scene.simulator.script(fault);
  await scene.returnAndLeave(returnUrl);
  return { ...scene, id, now: () => scene.record(id) };
}
