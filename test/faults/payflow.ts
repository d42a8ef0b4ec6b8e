// What the run must know of Payflow. `rest.ts` has the same for REST.

const TIMED_OUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

/** These strike the first sending of a journaled call. The gateway replays them from then on. */
const DOUBTFUL_ANSWERS = [
  { name: '104s, call run', share: 0.02, fault: { answer: TIMED_OUT, run: true } },
  { name: '104s, call not run', share: 0.02, fault: { answer: TIMED_OUT } },
];

/** Every journaled call carries a CUSTREF, and no two share one. */
const referenceOf = (call, { CUSTREF }) => (call === 'inquiry' ? undefined : CUSTREF);

export const payflow = {
  agreement: 'Refills',
  notificationPath: '/ipn',
  verifiesByCall: false,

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
    return [fields.get('custom'), fields.get('mc_gross')];
  },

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
