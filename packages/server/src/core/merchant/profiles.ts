import { z } from 'zod';
import type { Agreement } from '../billing/agreements/agreement.js';
import { alertsOf } from '../billing/profiles/alerts.js';
import { PROFILE_STATUSES, creationOperation, type Profile } from '../billing/profiles/profile.js';
import { refreshProfile } from '../billing/profiles/refresh.js';
import {
  createRequest,
  modifyRequest,
  planCancel,
  planModify,
  planReactivate,
  planRetry,
  profileFor,
  reactivateRequest,
  retryRequest,
} from '../billing/profiles/requests.js';
import { viewProfile, type ProfileRecord } from '../billing/profiles/view.js';
import { parseInput } from '../errors.js';
import { dismissAlert, dismissRequest } from '../journal/alerts.js';
import type { Precondition } from '../journal/precondition.js';
import type { Repository } from '../journal/repository.js';
import { resolve, resolutionSchema, type Resolution } from '../journal/resolution.js';
import type { Calendar } from '../time-zone.js';
import {
  actOn,
  emptyRequest,
  perform,
  type Action,
  type ActionParts,
  type Keyed,
  type Outcome,
} from './action.js';
import { editOn } from './edit.js';
import { flag, listRecords, recordQuery, type Page } from './paging.js';

export const profileQuery = recordQuery.extend({
  status: z.enum(PROFILE_STATUSES).optional(),
  hasAlerts: flag.optional(),
});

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
  resolve(id: string, resolution: Resolution & Precondition): Promise<ProfileRecord>;
  /** Takes an alert off the record, once it has been dealt with some other way. */
  dismiss(
    id: string,
    request: z.input<typeof dismissRequest> & Precondition,
  ): Promise<ProfileRecord>;
}

export function profilesApi(
  parts: ActionParts,
  profiles: Repository<Profile>,
  agreements: Repository<Agreement>,
  calendar: Calendar,
): ProfilesApi {
  const { gateways, background, now } = parts;
  const act = <Request>(
    action: Action<Profile, Request>,
  ): ((id: string, input?: unknown) => Result) => actOn(parts, profiles, viewProfile, action);
  const get = async (id: string): Promise<ProfileRecord> =>
    viewProfile(await refreshProfile({ gateways, profiles, now }, await profiles.lookUp(id)));
  const retry = act({ name: 'retry', schema: retryRequest, movesMoney: true, plan: planRetry });
  return {
    list: async (query = {}) =>
      listRecords(profiles, viewProfile, calendar, parseInput(profileQuery, query)),
    get,
    async create(input) {
      const agreement = await agreements.lookUp(
        parseInput(z.object({ agreementId: z.string() }), input).agreementId,
      );
      const load = (request: z.output<typeof createRequest>): Profile =>
        profileFor(agreement, request, now());
      return background.track(
        perform(
          parts,
          { records: profiles, view: viewProfile, targetId: agreement.id, load, source: agreement },
          {
            name: 'create a profile',
            schema: createRequest,
            movesMoney: true,
            plan: (time, profile) => creationOperation(profile, time),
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
    resolve: editOn(profiles, viewProfile, resolutionSchema, (draft, resolution) =>
      resolve(gateways, draft, resolution),
    ),
    dismiss: editOn(profiles, viewProfile, dismissRequest, (draft, { alertId }) =>
      dismissAlert(draft, alertsOf(draft), alertId),
    ),
  };
}
