import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { agreementCustom, agreementDescription } from '../orders/agreement-terms.js';
import { amountSchema, currencySchema, readPositiveAmount } from '../orders/amounts.js';
import { orderOf, referenceSchema, totalOf } from '../orders/order.js';
import {
  AGREEMENT_STATUSES,
  markCanceled,
  viewAgreement,
  type Agreement,
  type AgreementRecord,
} from '../payments/agreement.js';
import type { Checkout } from '../payments/checkout.js';
import { viewCheckout, type CheckoutRecord } from '../payments/checkout-view.js';
import type { Context } from '../payments/context.js';
import { FAILURE_MESSAGES } from '../payments/failures.js';
import { forLog, orFault } from '../payments/gateway-call.js';
import { isInDoubt, newOperation, type Operation } from '../payments/operation.js';
import { orderFieldsOf } from '../payments/order-fields.js';
import { resolve, type Resolution } from '../payments/resolve.js';
import { newCheckout } from '../payments/start.js';
import { actOn, perform, type Keyed, type Outcome } from './action.js';
import { emptyRequest } from './checkouts.js';
import { listRecords, recordQuery, type Page } from './paging.js';

export const agreementQuery = recordQuery.extend({ status: z.enum(AGREEMENT_STATUSES).optional() });

export const chargeRequest = z.strictObject({
  amount: amountSchema,
  currency: currencySchema,
  intent: z.enum(['sale', 'authorization']).default('sale'),
  reference: referenceSchema.optional(),
  description: z.string().trim().min(1).max(1000).optional(),
});

export const agreementChanges = z
  .strictObject({
    description: agreementDescription.optional(),
    custom: agreementCustom.optional(),
  })
  .refine(({ description, custom }) => description ?? custom, 'Give a description or custom');

type Charge = z.output<typeof chargeRequest>;

export interface AgreementsApi {
  list(query?: z.input<typeof agreementQuery>): Promise<Page<AgreementRecord>>;
  get(id: string): Promise<AgreementRecord>;
  /** Reads the agreement from PayPal, which notices a cancellation that no notification reported. */
  inquire(id: string): Promise<AgreementRecord>;
  /** Makes a checkout of its own, which is captured and refunded like any other. */
  charge(
    id: string,
    request: z.input<typeof chargeRequest> & Keyed,
  ): Promise<Outcome<CheckoutRecord>>;
  update(
    id: string,
    request: z.input<typeof agreementChanges> & Partial<Keyed>,
  ): Promise<Outcome<AgreementRecord>>;
  cancel(id: string, request?: Partial<Keyed>): Promise<Outcome<AgreementRecord>>;
  resolve(id: string, resolution: Resolution): Promise<AgreementRecord>;
}

export function checkActive({ status, baid, operations }: Agreement): void {
  if (status === 'canceled')
    throw new PayflowCheckoutError('agreement_canceled', `The agreement ${baid} is canceled`);
  if (operations.some((operation) => operation.type === 'cancel' && isInDoubt(operation))) {
    throw new PayflowCheckoutError('invalid_state', `The agreement ${baid} is being canceled`);
  }
}

function checkoutFor(
  agreement: Agreement,
  { currency, intent, reference, description = agreement.description, ...charge }: Charge,
  now: number,
): Checkout {
  checkActive(agreement);
  if (currency !== agreement.currency) {
    throw new PayflowCheckoutError(
      'currency_mismatch',
      `The buyer agreed to charges in ${agreement.currency}, not in ${currency}`,
    );
  }
  const line = {
    name: description,
    unitPrice: readPositiveAmount('amount', charge.amount, currency),
    quantity: 1,
  };
  const order = { ...orderOf(currency, [line]), reference, description };
  return {
    ...newCheckout({ order, intent, pricedBy: 'merchant' }, now),
    agreementId: agreement.baid,
    buyer: agreement.buyer,
  };
}

function planCharge(
  { settings, now }: Context,
  { baid, pnref }: Agreement,
  checkout: Checkout,
  { intent }: Charge,
): Operation {
  const source = settings.chargeBy === 'origid' && pnref ? { pnref } : { agreementId: baid };
  // No buyer sees a page, so lines would only be one more thing that the account must allow.
  const params = {
    ...orderFieldsOf(checkout, false),
    ...source,
    intent,
    notifyUrl: `${settings.publicUrl}/ipn`,
  };
  return newOperation(
    { type: intent, amount: totalOf(checkout.order) },
    (customerReference) => ({
      method: 'chargeAgreement',
      params: { ...params, customerReference },
    }),
    now(),
  );
}

async function charge(
  context: Context,
  id: string,
  input: unknown,
): Promise<Outcome<CheckoutRecord>> {
  const { agreements, checkouts, now } = context;
  const agreement = await agreements.lookUp(id);
  const outcome = await perform(
    context,
    {
      records: checkouts,
      view: viewCheckout,
      subject: agreement.id,
      load: (request: Charge) => checkoutFor(agreement, request, now()),
    },
    {
      name: 'charge',
      schema: chargeRequest,
      movesMoney: true,
      plan: (_, checkout, request) => planCharge(context, agreement, checkout, request),
    },
    input,
  );
  if (outcome.error?.code === 'agreement_canceled')
    await agreements.update(agreement, markCanceled);
  return outcome;
}

async function inquire({ agreements, gateway, log }: Context, id: string): Promise<Agreement> {
  const agreement = await agreements.lookUp(id);
  const answer = await orFault(() => gateway.updateAgreement({ agreementId: agreement.baid }));
  log.info(
    { ...agreements.logFields(agreement), call: 'agreement', ...forLog(answer) },
    'gateway call',
  );
  if (answer instanceof Error)
    throw new PayflowCheckoutError('gateway_unavailable', FAILURE_MESSAGES.gateway_unavailable);
  if (answer.outcome === 'refused' && answer.reason === 'agreement_canceled')
    return agreements.update(agreement, markCanceled);
  if (answer.outcome !== 'approved')
    throw new PayflowCheckoutError('gateway_refused', answer.message);
  return agreements.update(agreement, (draft) => {
    if (answer.canceled) markCanceled(draft);
    draft.description = answer.description ?? draft.description;
    draft.custom = answer.custom ?? draft.custom;
  });
}

export function agreementsApi(context: Context): AgreementsApi {
  const { agreements, background, now } = context;
  return {
    list: async (query = {}) =>
      listRecords(agreements, viewAgreement, parseInput(agreementQuery, query)),
    get: async (id) => viewAgreement(await agreements.lookUp(id)),
    inquire: async (id) => viewAgreement(await inquire(context, id)),
    charge: (id, request) => background.track(charge(context, id, request)),
    update: actOn(context, agreements, viewAgreement, {
      name: 'update',
      schema: agreementChanges,
      movesMoney: false,
      plan(_, agreement, changes) {
        checkActive(agreement);
        const params = { agreementId: agreement.baid, ...changes };
        return newOperation(
          { type: 'update', amount: 0, changes },
          () => ({ method: 'updateAgreement', params }),
          now(),
        );
      },
    }),
    cancel: actOn(context, agreements, viewAgreement, {
      name: 'cancel',
      schema: emptyRequest,
      movesMoney: false,
      plan: (_, { status, baid }) =>
        status === 'canceled'
          ? undefined
          : newOperation(
              { type: 'cancel', amount: 0 },
              () => ({ method: 'updateAgreement', params: { agreementId: baid, cancel: true } }),
              now(),
            ),
    }),
    resolve: async (id, resolution) => viewAgreement(await resolve(agreements, id, resolution)),
  };
}
