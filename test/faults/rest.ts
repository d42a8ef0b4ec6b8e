// What the run must know of REST. `payflow.ts` has the same for Payflow.
import { SECOND } from '../../packages/server/src/core/time.js';
import { centsOf } from './plan.js';

const error = (httpStatus, name, issue) => ({
  httpStatus,
  json: { name, details: issue ? [{ issue }] : [] },
});
const BROKEN = error(500, 'INTERNAL_SERVER_ERROR');

/** These strike any sending. None is replayed, so none excuses an outcome that stays unknown. */
const DOUBTFUL_ANSWERS = [
  { name: 'doubtful: 500, call run', share: 0.01, fault: { ...BROKEN, run: true } },
  { name: 'doubtful: 500, call not run', share: 0.01, fault: BROKEN },
  {
    name: 'doubtful: 409, call run',
    share: 0.01,
    fault: { ...error(409, 'RESOURCE_CONFLICT', 'PREVIOUS_REQUEST_IN_PROGRESS'), run: true },
  },
  { name: 'doubtful: unknown shape, call run', share: 0.005, fault: { json: {}, run: true } },
  { name: 'doubtful: unknown shape, call not run', share: 0.005, fault: { json: { ok: true } } },
  {
    // Rare, because each one halts a whole server.
    name: 'doubtful: 429',
    share: 0.002,
    fault: { ...error(429, 'RATE_LIMIT_REACHED'), headers: { 'Retry-After': '1' } },
  },
];

/** Common, because few tokens are asked for. */
const LOST_TOKENS = [
  { name: 'requests dropped, for a token', share: 0.15, fault: { drop: 'before' } },
  { name: 'answers dropped, with a token', share: 0.15, fault: { drop: 'after' } },
];

/** Longer than a call takes, since a server rightly takes a second 401 for a wrong login. */
const BETWEEN_REVOCATIONS = 10 * SECOND;

const JOURNALED = ['do', 'capture', 'void', 'refund'];
const REFERENCE_LENGTH = 12;

export const rest = {
  notificationPath: '/paypal-events',
  verifiesByCall: true,
  showsDisputes: true,

  connect(simulator, shopUrl) {
    const { clientId, clientSecret, restUrl, paypalWebhookId } = simulator.restSettings;
    simulator.configure({ webhookUrl: shopUrl + rest.notificationPath });
    return {
      PAYFLOW_GATEWAY: 'rest',
      PAYFLOW_REST_URL: restUrl,
      PAYFLOW_CLIENT_ID: clientId,
      PAYFLOW_CLIENT_SECRET: clientSecret,
      PAYFLOW_PAYPAL_WEBHOOK_ID: paypalWebhookId,
    };
  },

  keysOfCall: (call, { custom, amount }) => [call === 'set' ? amount : custom],

  keysOfNotification(body) {
    const { resource } = JSON.parse(body);
    const [disputed] = resource.disputed_transactions ?? [];
    return [disputed?.custom ?? (resource.purchase_units?.[0] ?? resource).custom_id];
  },

  readMessage(body) {
    const { event_type: kind, resource } = JSON.parse(body);
    return { kind, ppref: resource.id, caseId: resource.dispute_id };
  },

  /** A reading makes good any loss but one: no capture shows how large an unlisted part reversal is. */
  lossKeyOf({ ppref }, { restDisputes, reversal, cents, messages }) {
    const isPart = reversal && ppref === reversal.ppref && centsOf(reversal.amount) < cents;
    return isPart && restDisputes === 'reversed' ? undefined : `message ${messages.length}`;
  },

  tellsFee: () => true,

  /** A capture's or a refund's invoice id ends with it. A payment or a void has only its request id. */
  referenceOf(call, { invoice_id: invoice, request_id: requestId = 'none' }) {
    if (!JOURNALED.includes(call)) return undefined;
    return invoice?.slice(-REFERENCE_LENGTH) ?? requestId;
  },

  /** Reading an order is help once the payment that follows its latest approval has been sent. */
  isHelp: (call, { approvals }) =>
    call === 'inquiry' || (call === 'get' && approvals.at(-1)?.payments.length > 0),

  /** Whatever tells of a payment here also gives its id. */
  lacksId: () => false,

  ownFault({ run, call, dice }) {
    const { rig, plans, upsets, count } = run;
    if (call === 'token') {
      const struck = dice.pick(LOST_TOKENS);
      // Every call that waits for the token is lost with it.
      if (struck) for (const plan of plans) if (!plan.buyerLeft) plan.lost.token += 1;
      return struck;
    }
    if (Date.now() > upsets.revokedAt + BETWEEN_REVOCATIONS) {
      upsets.revokedAt = Date.now();
      rig.simulator.revokeTokens();
      count('revocations of every token');
    }
    return dice.pick(DOUBTFUL_ANSWERS);
  },
};
