import { z } from 'zod';
import {
  AGREEMENT_STATUSES,
  markCanceled,
  viewAgreement,
  type AgreementRecord,
} from '../billing/agreements/agreement.js';
import {
  agreementChanges,
  inquireAgreement,
  planAgreementCancel,
  planAgreementUpdate,
} from '../billing/agreements/requests.js';
import { chargeRequest, checkoutFor, planCharge, type Charge } from '../checkouts/charge.js';
import type { Context } from '../checkouts/context.js';
import { viewCheckout, type CheckoutRecord } from '../checkouts/views/merchant.js';
import { parseInput } from '../errors.js';
import { resolve, type Resolution } from '../journal/resolution.js';
import { actOn, emptyRequest, perform, type Keyed, type Outcome } from './action.js';
import { listRecords, recordQuery, type Page } from './paging.js';

export const agreementQuery = recordQuery.extend({ status: z.enum(AGREEMENT_STATUSES).optional() });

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
      plan: (_, checkout) => planCharge(context, agreement, checkout),
    },
    input,
  );
  if (outcome.error?.code === 'agreement_canceled')
    await agreements.update(agreement, markCanceled);
  return outcome;
}

export function agreementsApi(context: Context): AgreementsApi {
  const { agreements, background } = context;
  return {
    list: async (query = {}) =>
      listRecords(agreements, viewAgreement, parseInput(agreementQuery, query)),
    get: async (id) => viewAgreement(await agreements.lookUp(id)),
    inquire: async (id) => viewAgreement(await inquireAgreement(context, id)),
    charge: (id, request) => background.track(charge(context, id, request)),
    update: actOn(context, agreements, viewAgreement, {
      name: 'update',
      schema: agreementChanges,
      movesMoney: false,
      plan: planAgreementUpdate,
    }),
    cancel: actOn(context, agreements, viewAgreement, {
      name: 'cancel',
      schema: emptyRequest,
      movesMoney: false,
      plan: planAgreementCancel,
    }),
    resolve: async (id, resolution) =>
      viewAgreement(await resolve(context, agreements, id, resolution)),
  };
}
