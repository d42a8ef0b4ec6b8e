import { diceFor } from './dice.js';

export const GATEWAY_TIMEOUT_SECONDS = 3;

const TIMED_OUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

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

/** These strike the first sending of a journaled call. The gateway replays them from then on. */
const DOUBTFUL_ANSWERS = [
  { name: '104s, call run', share: 0.02, fault: { answer: TIMED_OUT, run: true } },
  { name: '104s, call not run', share: 0.02, fault: { answer: TIMED_OUT } },
];

/** Half of the simulator's log of exchanges, so that it is read before it wraps. */
const READ_LOG_EVERY = 5000;

/** Sets the gateway and the webhook failing until `stop()`, and notes what the gateway is sent. */
export function injectFaults({ rig, seed, plansByKey, count }) {
  const { simulator } = rig;
  const strangers = diceFor(seed, 'calls of no known purchase');
  const webhookDice = diceFor(seed, 'webhooks');
  /** By CUSTREF, which every journaled call carries and no two share. */
  const requestIds = new Map();
  let active = true;
  let calls = 0;

  function readLog() {
    for (const { call, request, requestId } of simulator.exchanges()) {
      if (call !== 'inquiry') requestIds.get(request.CUSTREF)?.add(requestId);
    }
    return requestIds;
  }

  simulator.script((call, { TOKEN, CUSTREF, ORIGID, AMT }) => {
    if (++calls % READ_LOG_EVERY === 0) readLog();
    const plan = [TOKEN, CUSTREF, ORIGID, AMT].map((key) => plansByKey.get(key)).find(Boolean);
    if (call === 'inquiry' && plan?.unaided) {
      count('inquiries withheld');
      return { httpStatus: 503 };
    }
    const isFirstSending = call !== 'inquiry' && CUSTREF && !requestIds.has(CUSTREF);
    if (isFirstSending) {
      requestIds.set(CUSTREF, new Set());
      plansByKey.set(CUSTREF, plan);
      if (call === 'do') plan.approvals.at(-1).payments.push(CUSTREF);
    }
    if (!active) return undefined;
    const dice = plan?.gatewayDice ?? strangers;
    const doubt = isFirstSending ? dice.pick(DOUBTFUL_ANSWERS) : undefined;
    if (doubt) plan.met104.add(CUSTREF);
    if (doubt && !doubt.fault.run) plan.neverRan.add(CUSTREF);
    const struck = doubt ?? dice.pick(NETWORK_FAULTS);
    if (!struck) return undefined;
    count(struck.name);
    if (struck.arrives) return struck.fault;
    if (CUSTREF && call !== 'inquiry') plan.unanswered.add(CUSTREF);
    if (plan && call in plan.lost) plan.lost[call] += 1;
    return struck.fault;
  });

  rig.losesIpn = (fields) => {
    // A charge's notification can come before the answer that gives its checkout's id.
    const plan = plansByKey.get(fields.get('custom')) ?? plansByKey.get(fields.get('mc_gross'));
    const lost = plan?.unaided;
    if (lost) count('IPNs withheld');
    return lost;
  };
  rig.answerWebhook = () => {
    if (!active || !webhookDice.chance(0.15)) return 200;
    count('webhooks failed');
    return 500;
  };

  return { stop: () => void (active = false), requestIds: readLog };
}
