import { FRAUD_REVIEW } from '../../core/gateway/evidence.js';
import { report } from './report.js';
import { StepFailed } from './trial-buyer.js';

const RECEIVING_PREFERENCES =
  'under Account Settings, Payment preferences, Block payments in the PayPal account';

/** The reasons are named as records have them, in lower case, from either gateway. */
const CAUSES: [reasons: string[], cause: string, cure: string][] = [
  [
    ['echeck'],
    'it goes by eCheck, which takes days to clear',
    `Pay from the test buyer's balance or card. To take no eChecks, block them ${RECEIVING_PREFERENCES}.`,
  ],
  [
    ['paymentreview'],
    'PayPal is reviewing it',
    "Turn off Payment Review in the settings of the sandbox accounts, in PayPal's developer dashboard.",
  ],
  [
    ['multi-currency', 'multicurrency', 'receiving_preference_mandates_manual_action'],
    'the account accepts such payments by hand, usually because it has no balance in their currency',
    `Add a balance in USD and in each currency that you sell in, or allow and convert other currencies ${RECEIVING_PREFERENCES}.`,
  ],
  [
    ['address'],
    'the account accepts payments by hand if the address is not confirmed',
    `Allow payments from buyers with no confirmed address ${RECEIVING_PREFERENCES}.`,
  ],
  [
    ['unilateral'],
    "the account's e-mail address is not registered or not confirmed",
    'Confirm the e-mail address in the settings of the PayPal account that is paid.',
  ],
  [
    ['verify', 'verification_required'],
    'the account is not verified',
    'Verify the PayPal account that is paid, by confirming its bank account or card.',
  ],
  [
    ['intl', 'international_withdrawal'],
    'the account is outside the US, and has no way to withdraw money',
    'Link a bank account to the PayPal account that is paid.',
  ],
  [
    ['transaction_approved_awaiting_funding'],
    "the buyer's money has not reached PayPal yet",
    'No setting of yours causes this. Run this again, and pay from a PayPal balance.',
  ],
  [
    ['regulatoryreview'],
    'PayPal is checking it against regulations',
    "No setting of yours causes this. Answer any request in PayPal's Resolution Center, and run this again.",
  ],
  [
    ['buyer_complaint', 'chargeback'],
    'the buyer has disputed it',
    "No setting of yours causes this. Answer the case in PayPal's Resolution Center, and run this again with another test buyer.",
  ],
  [
    ['refunded'],
    'it is being refunded',
    'No setting of yours causes this. Run this again, and let nothing else refund the payment.',
  ],
  [
    ['declined_by_risk_fraud_filters'],
    "the account's fraud filters have stopped it",
    'Loosen the Fraud Management Filters in the PayPal account that is paid.',
  ],
  [
    [FRAUD_REVIEW],
    "Payflow's fraud filters have set it aside for review",
    'Loosen the filters under Service Settings, Fraud Protection in PayPal Manager.',
  ],
];

const UNEXPLAINED = [
  'PayPal does not say why',
  `Open the payment in the PayPal account, which may offer to accept it. Then check the settings ${RECEIVING_PREFERENCES}.`,
] as const;

/** A refund goes by eCheck when the merchant's own balance cannot cover it. */
const UNFUNDED_REFUND = [
  "the account's balance does not cover it, so it goes by eCheck",
  'Add money to the balance of the PayPal account that is paid.',
] as const;

/** Reports a step that PayPal has left pending, and ends the trial, whose next step would be refused. */
export function failAsPending(step: string, reason: string): never {
  const [, ...known] = CAUSES.find(([reasons]) => reasons.includes(reason)) ?? [[], ...UNEXPLAINED];
  const [cause, cure] = step === 'Refund' && reason === 'echeck' ? UNFUNDED_REFUND : known;
  report('FAIL', step, `it is pending (${reason}): ${cause}`, cure);
  throw new StepFailed();
}
