import {
  newRequestId,
  type PayflowClient,
  type Result,
  type SetDetails,
  type SetParams,
} from '../../../core/gateway/payflow/client/index.js';
import { orFault, type Fault } from '../../../core/gateway/payflow/outcomes.js';
import type { Currency } from '../../../core/money.js';
import type { Settings } from '../../../core/settings.js';
import type { CatalogItem } from '../../../shop/catalog/catalog.js';
import { report } from '../report.js';
import { describeAnswer } from './answer.js';

const WHOLE_CURRENCIES: Currency[] = ['JPY', 'HUF', 'TWD'];

const NON_ASCII = 'Crème brûlée';

interface Feature {
  name: string;
  params: Partial<SetParams>;
  isNeeded: boolean;
  cure: string;
}

function featuresFor(settings: Settings, items: CatalogItem[], currencies: Currency[]): Feature[] {
  const whole = currencies.find((currency) => WHOLE_CURRENCIES.includes(currency));
  return [
    {
      name: 'Line items',
      params: { items: [{ name: 'Test', unitPrice: '1.00', quantity: 1 }], itemTotal: '1.00' },
      isNeeded: settings.lineItems,
      cure: "Ask PayPal's support to enable line items, or set PAYFLOW_LINE_ITEMS=false.",
    },
    {
      name: 'Non-ASCII text',
      // The field after the text shows whether the gateway counted its length as we did.
      params: { description: NON_ASCII, custom: 'doctor' },
      isNeeded: !settings.ascii,
      cure: 'Set PAYFLOW_ASCII=true, which folds item names to plain letters.',
    },
    {
      name: 'Whole-number currencies',
      params: { amount: '100', currency: whole ?? 'JPY' },
      isNeeded: whole !== undefined,
      cure: `Ask PayPal's support whether the account takes ${whole ?? 'JPY'} without decimals. Until then, sell in another currency.`,
    },
    {
      name: 'Billing agreements',
      params: { agreement: { type: 'MerchantInitiatedBilling', description: 'Test' } },
      isNeeded: items.some(({ agreement }) => agreement),
      cure: "To sell subscriptions, ask PayPal's support to enable reference transactions.",
    },
  ];
}

/** Reports on the login and on Express Checkout. Returns true if both work. */
function reportBasics(answer: Result<SetDetails> | Fault): boolean {
  const finding = describeAnswer(answer);
  if (answer instanceof Error) {
    report(
      'FAIL',
      'Gateway',
      finding,
      'Let this machine make outgoing HTTPS connections, and check PAYFLOW_GATEWAY_URL if it is set.',
    );
  } else if (
    answer.outcome === 'unknown' ||
    (answer.outcome === 'refused' && answer.reason === 'unavailable')
  ) {
    report('FAIL', 'Gateway', finding, 'This says nothing of your account. Try again later.');
  } else if (answer.outcome === 'refused' && answer.reason === 'credentials') {
    report(
      'FAIL',
      'Credentials',
      finding,
      'Check PAYFLOW_PARTNER, PAYFLOW_VENDOR, PAYFLOW_USER and PAYFLOW_PASSWORD, which are case-sensitive; that PAYFLOW_ENV fits the account; and the allowed IP addresses in PayPal Manager.',
    );
  } else {
    report('ok', 'Credentials');
    if (answer.outcome === 'approved') return true;
    report(
      'FAIL',
      'Express Checkout',
      finding,
      "Link a PayPal account to the Payflow account in PayPal Manager, or ask PayPal's support to enable Express Checkout.",
    );
  }
  return false;
}

/**
 * Tests the account's features with Set and Get, which move no money. Returns false if even a plain
 * Set fails.
 */
export async function checkAccount(
  gateway: PayflowClient,
  settings: Settings,
  items: CatalogItem[],
  currencies: Currency[],
): Promise<boolean> {
  const currency = currencies.find((each) => !WHOLE_CURRENCIES.includes(each)) ?? 'USD';
  const url = `${settings.publicUrl}/health`;
  const set = (
    params?: Partial<SetParams>,
    requestId?: string,
  ): Promise<Result<SetDetails> | Fault> =>
    orFault(() =>
      gateway.setExpressCheckout(
        { intent: 'sale', amount: '1.00', currency, returnUrl: url, cancelUrl: url, ...params },
        { requestId },
      ),
    );

  /** What went wrong with a Set or the Get after it, if anything. */
  async function faultOf(
    answer: Result<SetDetails> | Fault,
    custom?: string,
  ): Promise<string | undefined> {
    if (answer instanceof Error || answer.outcome !== 'approved') return describeAnswer(answer);
    const details = await orFault(() =>
      gateway.getExpressCheckoutDetails({ intent: 'sale', token: answer.token }),
    );
    if (details instanceof Error || details.outcome !== 'approved')
      return `Get gave ${describeAnswer(details)}`;
    return details.custom === undefined || details.custom === custom
      ? undefined
      : 'a field came back changed';
  }

  const requestId = newRequestId();
  const first = await set({}, requestId);
  if (!reportBasics(first)) return false;
  const fault = await faultOf(first);
  if (fault)
    report(
      settings.skipGet ? 'warn' : 'FAIL',
      'Express Checkout',
      fault,
      "Set works and Get does not. Ask PayPal's support, or set PAYFLOW_SKIP_GET=true.",
    );
  else report('ok', 'Express Checkout');

  for (const { name, params, isNeeded, cure } of featuresFor(settings, items, currencies)) {
    const answer = await set(params);
    const finding =
      fault && !(answer instanceof Error) && answer.outcome === 'approved'
        ? undefined
        : await faultOf(answer, params.custom);
    if (finding) report(isNeeded ? 'FAIL' : 'warn', name, finding, cure);
    else report('ok', name);
  }

  const repeat = await set({}, requestId);
  if (!(repeat instanceof Error) && repeat.duplicate === 1) report('ok', 'Replay of a request id');
  else {
    report(
      'FAIL',
      'Replay of a request id',
      'the repeat was not marked as a duplicate',
      "A resent capture, refund or charge could run twice. Ask PayPal's support about duplicate checks before you take money.",
    );
  }
  return true;
}
