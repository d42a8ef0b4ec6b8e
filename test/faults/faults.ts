import { diceFor } from './dice.js';
import { isKeptBack } from './messages.js';

export const GATEWAY_TIMEOUT_SECONDS = 3;

/** These strike any call, and resends too. */
const NETWORK_FAULTS = [
  { name: 'requests dropped', share: 0.03, fault: { drop: 'before' } },
  { name: 'answers dropped', share: 0.04, fault: { drop: 'after' } },
  { name: 'answers garbled', share: 0.03, fault: { garble: true } },
  { name: 'answers replaced by HTTP 502', share: 0.02, fault: { httpStatus: 502, run: true } },
  { name: 'calls delayed', share: 0.04, fault: { delayMs: 150 }, arrives: true },
  {
    name: 'calls delayed past the timeout',
    share: 0.005,
    fault: { delayMs: GATEWAY_TIMEOUT_SECONDS * 1000 + 500 },
  },
];

/** Half of the simulator's log of exchanges, so that it is read before it wraps. */
const READ_LOG_EVERY = 5000;

/** Sets the gateway and the webhook failing until `stop()`, and notes what the gateway is sent. */
export function injectFaults(run) {
  const { rig, seed, plansByKey, count } = run;
  const { simulator, gateway } = rig;
  const strangers = diceFor(seed, 'calls of no known purchase');
  const webhookDice = diceFor(seed, 'webhooks');
  /** By the reference of each journaled call. */
  const requestIds = new Map();
  const planOf = (keys) => keys.map((key) => plansByKey.get(key)).find(Boolean);
  /** A server can learn a PNREF, and act on it, after the shop last read the record. */
  const planInLedger = (keys) =>
    plansByKey.get(simulator.ledger().find(({ pnref }) => pnref && keys.includes(pnref))?.custom);
  let active = true;
  let calls = 0;

  function readLog() {
    for (const { call, request, requestId, status, duplicate } of simulator.exchanges()) {
      const reference = gateway.referenceOf(call, request);
      requestIds.get(reference)?.add(requestId);
      if (status === 422 && duplicate) plansByKey.get(reference)?.refusedAgain.add(requestId);
    }
    return requestIds;
  }

  simulator.script((call, request) => {
    if (++calls % READ_LOG_EVERY === 0) readLog();
    const keys = gateway.keysOfCall(call, request);
    const reference = gateway.referenceOf(call, request);
    const plan = planOf(keys) ?? (reference && planInLedger(keys));
    if (plan?.unaided && gateway.isHelp(call, plan)) {
      count('inquiries withheld');
      // After a funding failure, a repeated return reads the order again, and that Get is lost too.
      if (call === 'get' && plan.approvals.at(-1).outcome === 'funding-failure') plan.lost.get += 1;
      return { httpStatus: 503 };
    }
    const isFirstSending = reference && !requestIds.has(reference);
    if (isFirstSending) {
      requestIds.set(reference, new Set());
      plansByKey.set(reference, plan);
      plan.references.push(reference);
      if (call === 'do') plan.approvals.at(-1).payments.push(reference);
    }
    if (!active) return undefined;
    const dice = plan?.gatewayDice ?? strangers;
    // Payflow's verification of an IPN is spared, as it is no call to the gateway.
    if (call === 'verify' && !gateway.verifiesByCall) return undefined;
    const struck =
      gateway.ownFault({ run, call, plan, dice, reference, isFirstSending }) ??
      (call === 'token' ? undefined : dice.pick(NETWORK_FAULTS));
    if (!struck) return undefined;
    count(struck.name);
    if (call === 'patch') count('faults on a patch');
    if (!struck.arrives && reference) plan.unanswered.add(reference);
    if (!struck.arrives && plan && call in plan.lost) plan.lost[call] += 1;
    return { ...struck.fault, call };
  });

  rig.losesIpn = (body) => {
    const plan = planOf(gateway.keysOfNotification(body));
    if (plan?.story) return isKeptBack(run, plan, body);
    if (plan?.unaided) count('notifications withheld');
    return plan?.unaided;
  };
  rig.answerWebhook = () => {
    if (!active || !webhookDice.chance(0.15)) return 200;
    count('webhooks failed');
    return 500;
  };

  return { stop: () => void (active = false), requestIds: readLog };
}
