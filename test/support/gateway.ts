// Words for what the gateways say and are told, so that one test can run on both.

/** The gateway of the tests that name none. */
export const GATEWAY = process.env.TEST_GATEWAY ?? 'payflow';

/** For a test of Payflow's own protocol, or of something that REST does not sell. */
export const ON_PAYFLOW = GATEWAY === 'payflow';

/** The value for the gateway under test. */
export const byGateway = (values) => values[GATEWAY];

/** The rows of a table that only Payflow runs. */
export const payflowRows = (...rows) => (ON_PAYFLOW ? rows : []);

const refusal = (RESULT, RESPMSG, issue, httpStatus = 422) =>
  byGateway({
    payflow: { answer: { RESULT, RESPMSG } },
    rest: { httpStatus, json: { name: 'UNPROCESSABLE_ENTITY', details: [{ issue }] } },
  });

/** Each refuses one call, which does not run. */
export const REFUSALS = {
  declined: refusal('12', 'Declined', 'TRANSACTION_REFUSED'),
  holdEnded: refusal('111', 'Capture error', 'AUTHORIZATION_EXPIRED'),
  expired: refusal('7', 'Field format error: 10411-Session expired', 'ORDER_EXPIRED'),
  badAddress: refusal('7', 'Field format error: 10736-No match', 'SHIPPING_ADDRESS_INVALID'),
  fundingFailed: refusal('1000', 'Generic processor error: 10486-Redirect', 'INSTRUMENT_DECLINED'),
  otherFunding: refusal(
    '12',
    'Declined: 10422-Choose another',
    'REDIRECT_PAYER_FOR_ALTERNATE_FUNDING',
  ),
  // REST renews its token and tries once more.
  wrongLogin: byGateway({
    payflow: { answer: { RESULT: '1', RESPMSG: 'User authentication failed' } },
    rest: { httpStatus: 401, times: 2 },
  }),
};

/** The gateway's own words in a refusal. */
export const wordsOf = ({ answer, json, httpStatus }) =>
  answer?.RESPMSG ?? json?.details[0].issue ?? `HTTP ${httpStatus}`;

/** Fails so many readings of the buyer's approval. REST tries each twice. */
export const failedReadings = (times) => ({
  call: 'get',
  ...byGateway({
    payflow: { answer: { RESULT: '115' }, times },
    rest: { httpStatus: 503, times: 2 * times },
  }),
});

const TIMEOUT = { answer: { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' } };

/** The call runs, and its answer does not say so. */
export const RAN_UNCONFIRMED = {
  run: true,
  ...byGateway({ payflow: TIMEOUT, rest: { httpStatus: 504 } }),
};

/** The call does not run, and nothing that the backend tries can show that. */
export const IN_DOUBT = byGateway({ payflow: TIMEOUT, rest: { httpStatus: 504, times: Infinity } });

/**
 * Spoils the answers to a call for one round of the backend's attempts, and to REST's readings of
 * the result, which come between them. The next round gets through.
 */
export function loseAnswers(simulator, call, fault = { drop: 'after' }) {
  simulator.script({ call, ...fault, times: 3 });
  if (ON_PAYFLOW) return;
  const sendings = () => simulator.exchanges().filter((each) => each.call === call).length;
  const before = sendings();
  let readings = 0;
  simulator.script((name) =>
    sendings() > before && ['get', 'inquiry'].includes(name) && readings++ < 4
      ? { httpStatus: 503 }
      : undefined,
  );
}

/** The id by which the gateway knows the checkout that this exchange started. */
export const tokenOf = ({ response }) => response.TOKEN ?? response.id;

/** Our id of the checkout that this exchange started. */
export const checkoutIdOf = ({ request }) => request.CUSTOM ?? request.custom;

/**
 * The bill that went with `set` or `do`. REST's capture names none, and charges what the order was
 * last given.
 */
export function billSent(exchanges, call) {
  const index = exchanges.findIndex((exchange) => exchange.call === call);
  if (ON_PAYFLOW) {
    const { AMT, ITEMAMT, TAXAMT, FREIGHTAMT, L_COST0, L_QTY0, CUSTOM } = exchanges[index].request;
    const firstLine = { unitPrice: L_COST0, quantity: L_QTY0 };
    return { total: AMT, items: ITEMAMT, tax: TAXAMT, shipping: FREIGHTAMT, firstLine, id: CUSTOM };
  }
  const last = (name) => exchanges.slice(0, index + 1).findLast((each) => each.call === name)?.body;
  const [unit] = last('set').purchase_units;
  const { value, breakdown } = last('patch')?.[0].value ?? unit.amount;
  return {
    total: value,
    items: breakdown.item_total.value,
    tax: breakdown.tax_total?.value,
    shipping: breakdown.shipping?.value,
    firstLine: { unitPrice: unit.items[0].unit_amount.value, quantity: unit.items[0].quantity },
    id: unit.custom_id,
  };
}

/** What every Payflow request carries. The simulator masks the login. */
export const ENVELOPE = { PARTNER: '***', VENDOR: '***', USER: '***', PWD: '***', TENDER: 'P' };

/** All that a request said, to compare with `followUp()`. */
export const wireOf = ({ gateway, request, path, body }) =>
  gateway === 'rest' ? { path, body } : request;

/** The whole request of the `action` that acted on the operation `parent` and gave `outcome`. */
export function followUp(action, parent, outcome, { amount, final, note } = {}) {
  const { operation, currency, invoiceNumber } = outcome;
  if (ON_PAYFLOW) {
    const fields = {
      authorize: { TRXTYPE: 'A', AMT: amount },
      reauthorize: { TRXTYPE: 'A', DOREAUTHORIZATION: '1' },
      capture: { TRXTYPE: 'D', AMT: amount, CAPTURECOMPLETE: final ? 'Y' : 'N', NOTE: note },
      void: { TRXTYPE: 'V', NOTE: note },
      refund: { TRXTYPE: 'C', AMT: amount, MEMO: note },
    };
    const target = parent.pnref ? { ORIGID: parent.pnref } : { ORIGPPREF: parent.ppref };
    return { ...ENVELOPE, ...target, CUSTREF: operation.customerReference, ...fields[action] };
  }
  const money = { amount: { currency_code: currency, value: amount } };
  const named = {
    ...money,
    invoice_id: `${invoiceNumber}-${operation.customerReference}`,
    note_to_payer: note,
  };
  const kind = action === 'refund' ? 'captures' : 'authorizations';
  return {
    path: `/v2/payments/${kind}/${parent.ppref}/${action}`,
    body: { reauthorize: money, capture: { ...named, final_capture: final }, refund: named }[
      action
    ],
  };
}

const resourceIn = ({ body }) => JSON.parse(Buffer.from(body).toString()).resource;

/** The dispute that a notification opens. */
export function caseIn(message) {
  const { case_id: id, case_type: type, reason_code: reason } = message.fields;
  if (ON_PAYFLOW) return { id, type, reason };
  const dispute = resourceIn(message);
  return {
    id: dispute.dispute_id,
    type: dispute.dispute_life_cycle_stage.toLowerCase(),
    reason: dispute.reason.toLowerCase(),
  };
}

/** PayPal's fee, as the notification of a payment gives it. */
export const feeIn = (message) =>
  ON_PAYFLOW
    ? message.fields.mc_fee
    : resourceIn(message).seller_receivable_breakdown.paypal_fee.value;
