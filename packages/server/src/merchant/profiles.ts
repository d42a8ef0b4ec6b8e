import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { formatAmount, parseAmount } from '../money.js';
import { readPositiveAmount } from '../orders/amounts.js';
import { checkStart, firstPaymentDay, scheduleSchema } from '../orders/schedule.js';
import type { Agreement } from '../payments/agreement.js';
import type { Context } from '../payments/context.js';
import { isInDoubt, newOperation, type Operation } from '../payments/operation.js';
import {
  cancelOperation,
  creationOperation,
  profileKind,
  type Profile,
} from '../payments/profile.js';
import { refreshProfile } from '../payments/profile-refresh.js';
import {
  PROFILE_STATUSES,
  viewProfile,
  type ProfileRecord,
  type ProfileStatus,
} from '../payments/profile-view.js';
import { newRecord } from '../payments/record-kind.js';
import { resolve, type Resolution } from '../payments/resolve.js';
import { actOn, perform, type Action, type Keyed, type Outcome } from './action.js';
import { checkActive } from './agreements.js';
import { emptyRequest } from './checkouts.js';
import { listRecords, recordQuery, type Page } from './paging.js';

const name = z.string().trim().min(1).max(128).optional();

export const profileQuery = recordQuery.extend({ status: z.enum(PROFILE_STATUSES).optional() });
export const createRequest = scheduleSchema.extend({ agreementId: z.string(), name });
export const modifyRequest = scheduleSchema
  .partial()
  .extend({ name })
  .refine((changes) => Object.keys(changes).length > 0, 'Give at least one change');
export const reactivateRequest = scheduleSchema.pick({ start: true });
export const retryRequest = z.strictObject({ paymentNumber: z.int().min(1) });

type Result = Promise<Outcome<ProfileRecord>>;

/** `id` is the profile's own, or the gateway's. */
export interface ProfilesApi {
  list(query?: z.input<typeof profileQuery>): Promise<Page<ProfileRecord>>;
  /** Asks the gateway for the state and the payments. `checkedAt` shows whether it answered. */
  get(id: string): Promise<ProfileRecord>;
  /** Puts a `RecurringBilling` agreement on a schedule. */
  create(request: z.input<typeof createRequest> & Keyed): Result;
  modify(id: string, request: z.input<typeof modifyRequest> & Partial<Keyed>): Result;
  cancel(id: string, request?: Partial<Keyed>): Result;
  reactivate(id: string, request?: z.input<typeof reactivateRequest> & Partial<Keyed>): Result;
  /** Tries a failed payment again. */
  retry(id: string, request: z.input<typeof retryRequest> & Keyed): Result;
  resolve(id: string, resolution: Resolution): Promise<ProfileRecord>;
}

/** The gateway's id, if the profile is in one of the states that allow the action. */
function gatewayIdOf(
  { status, gatewayId, operations }: Profile,
  action: string,
  allowed: ProfileStatus[],
): string {
  if (!gatewayId || !allowed.includes(status)) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `A profile that is ${status} cannot be ${action}`,
    );
  }
  // Nothing may stand in the way of stopping the payments.
  const doubt = action === 'canceled' ? undefined : operations.find(isInDoubt);
  if (doubt)
    throw new PayflowCheckoutError(
      'invalid_state',
      `The operation ${doubt.id} must be settled first`,
    );
  return gatewayId;
}

function planModify(
  { now }: Context,
  profile: Profile,
  request: z.output<typeof modifyRequest>,
): Operation {
  // At the gateway a change revives a canceled profile, which nobody should do by accident.
  const profileId = gatewayIdOf(profile, 'modified', ['active']);
  const { currency, schedule } = profile;
  const { amount, ...terms } = request;
  checkStart({ period: schedule.period, ...terms }, now());
  const changes =
    amount === undefined
      ? terms
      : { ...terms, amount: readPositiveAmount('amount', amount, currency) };
  return newOperation(
    { type: 'update', amount: 0, changes },
    () => ({ method: 'modifyProfile', params: { profileId, ...request, currency } }),
    now(),
  );
}

function planCancel({ now }: Context, profile: Profile): Operation | undefined {
  const mayRevive = profile.operations.some(
    (operation) => operation.type !== 'cancel' && isInDoubt(operation),
  );
  if (profile.status === 'canceled' && !mayRevive) return undefined;
  return cancelOperation(
    gatewayIdOf(profile, 'canceled', ['active', 'suspended', 'canceled']),
    now(),
  );
}

function planReactivate(
  { now }: Context,
  profile: Profile,
  request: z.output<typeof reactivateRequest>,
): Operation {
  const profileId = gatewayIdOf(profile, 'reactivated', ['canceled', 'suspended', 'expired']);
  const schedule = { ...profile.schedule, start: request.start };
  checkStart(schedule, now());
  const changes = { start: firstPaymentDay(schedule, now(), false) };
  return newOperation(
    { type: 'reactivate', amount: 0, changes },
    () => ({ method: 'reactivateProfile', params: { profileId, ...changes } }),
    now(),
  );
}

function planRetry(
  { now }: Context,
  profile: Profile,
  { paymentNumber }: z.output<typeof retryRequest>,
): Operation {
  const profileId = gatewayIdOf(profile, 'retried', ['active', 'suspended', 'expired']);
  const payment = profile.payments.find(({ number }) => number === paymentNumber);
  const note = `Payment ${paymentNumber}`;
  // The history may not show yet that an earlier retry went through.
  const wasRetried = profile.operations.some(
    (other) => other.type === 'retry' && other.note === note && other.status !== 'failed',
  );
  if (payment?.status !== 'failed' || wasRetried) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `The profile has no failed payment number ${paymentNumber}`,
    );
  }
  const amount = parseAmount(
    payment.amount ?? formatAmount(profile.schedule.amount, profile.currency),
    profile.currency,
  );
  return newOperation(
    { type: 'retry', amount, note },
    () => ({ method: 'retryProfilePayment', params: { profileId, paymentNumber } }),
    now(),
  );
}

function profileFor(
  agreement: Agreement,
  { agreementId, name = agreement.description, ...terms }: z.output<typeof createRequest>,
  now: number,
): Profile {
  const { type, currency, reference, baid } = agreement;
  checkActive(agreement);
  if (type !== 'RecurringBilling') {
    throw new PayflowCheckoutError(
      'invalid_state',
      `A profile needs a RecurringBilling agreement, and ${baid} is ${type}`,
    );
  }
  const schedule = { ...terms, amount: readPositiveAmount('amount', terms.amount, currency) };
  checkStart(schedule, now);
  return {
    ...newRecord(profileKind, now),
    status: 'creating',
    type,
    name,
    currency,
    schedule: { ...schedule, start: firstPaymentDay(schedule, now, false) },
    reference,
    agreementId: baid,
    payments: [],
  };
}

export function profilesApi(context: Context): ProfilesApi {
  const { profiles, agreements, background, now } = context;
  const act = <Request>(
    action: Action<Profile, Request>,
  ): ((id: string, input?: unknown) => Result) => actOn(context, profiles, viewProfile, action);
  const get = async (id: string): Promise<ProfileRecord> =>
    viewProfile(await refreshProfile(context, await profiles.lookUp(id)));
  const retry = act({ name: 'retry', schema: retryRequest, movesMoney: true, plan: planRetry });
  return {
    list: async (query = {}) => listRecords(profiles, viewProfile, parseInput(profileQuery, query)),
    get,
    async create(input) {
      const agreement = await agreements.lookUp(
        parseInput(z.object({ agreementId: z.string() }), input).agreementId,
      );
      const load = (request: z.output<typeof createRequest>): Profile =>
        profileFor(agreement, request, now());
      return background.track(
        perform(
          context,
          { records: profiles, view: viewProfile, subject: agreement.id, load },
          {
            name: 'create a profile',
            schema: createRequest,
            movesMoney: true,
            plan: (_, profile) => creationOperation(profile, now()),
          },
          input,
        ),
      );
    },
    modify: act({ name: 'modify', schema: modifyRequest, movesMoney: false, plan: planModify }),
    cancel: act({ name: 'cancel', schema: emptyRequest, movesMoney: false, plan: planCancel }),
    reactivate: act({
      name: 'reactivate',
      schema: reactivateRequest,
      movesMoney: false,
      plan: planReactivate,
    }),
    async retry(id, request) {
      // Which payments have failed is known only to the gateway.
      await get(id);
      return retry(id, request);
    },
    resolve: async (id, resolution) => viewProfile(await resolve(profiles, id, resolution)),
  };
}
