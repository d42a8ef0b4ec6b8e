// What the run must know of Payflow. `rest.ts` has the same for REST.

const TIMED_OUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

/** These strike the first sending of a journaled call. The gateway replays them from then on. */
const DOUBTFUL_ANSWERS = [
  { name: '104s, call run', share: 0.02, fault: { answer: TIMED_OUT, run: true } },
  { name: '104s, call not run', share: 0.02, fault: { answer: TIMED_OUT } },
];

/** Every journaled call carries a CUSTREF, and no two share one. */
const referenceOf = (call, { CUSTREF }) => (call === 'inquiry' ? undefined : CUSTREF);

/** The messages of a dispute or a reversal, by their `txn_type` or else their `payment_status`. */
const KINDS = {
  new_case: 'case',
  adjustment: 'chargeback',
  Reversed: 'hold',
  Canceled_Reversal: 'release',
  Refunded: 'refund',
};

export const payflow = {
  agreement: 'Refills',
  notificationPath: '/ipn',
  verifiesByCall: false,
  showsDisputes: false,

  connect({ settings: { gatewayUrl, paypalUrl, partner, vendor, user, password } }) {
    return {
      PAYFLOW_GATEWAY_URL: gatewayUrl,
      PAYFLOW_PAYPAL_URL: paypalUrl,
      PAYFLOW_PARTNER: partner,
      PAYFLOW_VENDOR: vendor,
      PAYFLOW_USER: user,
      PAYFLOW_PASSWORD: password,
    };
  },

  keysOfCall: (_call, { TOKEN, CUSTREF, ORIGID, AMT }) => [TOKEN, CUSTREF, ORIGID, AMT],

  keysOfNotification(body) {
    const fields = new URLSearchParams(body);
    // A charge's notification can come before the answer that gives its checkout's id.
    return [fields.get('custom'), fields.get('parent_txn_id'), fields.get('mc_gross')];
  },

  readMessage(body) {
    const fields = Object.fromEntries(new URLSearchParams(body));
    const kind = KINDS[fields.txn_type ?? fields.payment_status];
    return kind && { kind, ppref: fields.txn_id, caseId: fields.case_id };
  },

  /**
   * Nothing can be asked, and a person can enter no money. So only a hold and its release are lost,
   * which cancel out, or the release of a hold whose place a loss of everything takes.
   */
  lossKeyOf({ kind, caseId }, { cases, name }) {
    const index = cases.findIndex((each) => each.caseId === caseId);
    if (index < 0 || (kind !== 'hold' && kind !== 'release')) return undefined;
    const isAllLost = name === 'one case' && cases[0].ending.control === 'loseDispute';
    return isAllLost ? kind === 'release' && 'release' : `hold ${index}`;
  },

  /** An IPN has the fee, unless it is a chargeback's. */
  tellsFee: ({ chargeback }, { unaided }) => !chargeback && !unaided,

  referenceOf,
  isHelp: (call) => call === 'inquiry',
  lacksId: ({ pnref }) => !pnref,

  ownFault({ plan, dice, reference, isFirstSending }) {
    const doubt = isFirstSending ? dice.pick(DOUBTFUL_ANSWERS) : undefined;
    if (doubt) plan.met104.add(reference);
    if (doubt && !doubt.fault.run) plan.neverRan.add(reference);
    return doubt;
  },
};
