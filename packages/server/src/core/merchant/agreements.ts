import { z } from 'zod';
import {
  AGREEMENT_STATUSES,
  markCanceled,
  viewAgreement,
  type Agreement,
  type AgreementRecord,
} from '../billing/agreements/agreement.js';
import {
  agreementChanges,
  inquireAgreement,
  planAgreementCancel,
  planAgreementUpdate,
} from '../billing/agreements/requests.js';
import { chargeRequest, checkoutFor, planCharge, type Charge } from '../checkouts/charge.js';
import type { Checkout } from '../checkouts/record/checkout.js';
import { viewCheckout, type CheckoutRecord } from '../checkouts/views/merchant.js';
import { parseInput } from '../errors.js';
import type { Precondition } from '../journal/precondition.js';
import type { Repository } from '../journal/repository.js';
import { resolve, resolutionSchema, type Resolution } from '../journal/resolution.js';
import type { Settings } from '../settings.js';
import type { Calendar } from '../time-zone.js';
import {
  actOn,
  emptyRequest,
  perform,
  type ActionParts,
  type Keyed,
  type Outcome,
} from './action.js';
import { editOn } from './edit.js';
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
  resolve(id: string, resolution: Resolution & Precondition): Promise<AgreementRecord>;
}

export function agreementsApi(
  parts: ActionParts,
  agreements: Repository<Agreement>,
  checkouts: Repository<Checkout>,
  settings: Settings,
  calendar: Calendar,
): AgreementsApi {
  const { gateways, background } = parts;

  async function charge(id: string, input: unknown): Promise<Outcome<CheckoutRecord>> {
    const agreement = await agreements.lookUp(id);
    const outcome = await perform(
      parts,
      {
        records: checkouts,
        view: viewCheckout,
        targetId: agreement.id,
        source: agreement,
        load: (request: Charge) => checkoutFor(agreement, request, parts.now()),
      },
      {
        name: 'charge',
        schema: chargeRequest,
        movesMoney: true,
        plan: (now, checkout) => planCharge(now, agreement, checkout, settings),
      },
      input,
    );
    if (outcome.error?.code === 'agreement_canceled')
      await agreements.update(agreement, markCanceled);
    return outcome;
  }

  return {
    list: async (query = {}) =>
      listRecords(agreements, viewAgreement, calendar, parseInput(agreementQuery, query)),
    get: async (id) => viewAgreement(await agreements.lookUp(id)),
    inquire: async (id) => viewAgreement(await inquireAgreement(gateways, agreements, id)),
    charge: (id, request) => background.track(charge(id, request)),
    update: actOn(parts, agreements, viewAgreement, {
      name: 'update',
      schema: agreementChanges,
      movesMoney: false,
      plan: planAgreementUpdate,
    }),
    cancel: actOn(parts, agreements, viewAgreement, {
      name: 'cancel',
      schema: emptyRequest,
      movesMoney: false,
      plan: planAgreementCancel,
    }),
    resolve: editOn(agreements, viewAgreement, resolutionSchema, (draft, resolution) =>
      resolve(gateways, draft, resolution),
    ),
  };
}
