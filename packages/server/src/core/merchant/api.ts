import type { Context } from '../checkouts/context.js';
import type { EventStore } from '../store/event-store.js';
import { agreementsApi, type AgreementsApi } from './agreements.js';
import { checkoutsApi, type CheckoutsApi } from './checkouts.js';
import { eventsApi, type EventsApi } from './events.js';
import { profilesApi, type ProfilesApi } from './profiles.js';
import { reportsApi, type ReportsApi } from '../../shop/reports/api.js';

/** What a merchant can do. The merchant routes and the commands call these same methods. */
export interface MerchantApi {
  checkouts: CheckoutsApi;
  agreements: AgreementsApi;
  profiles: ProfilesApi;
  events: EventsApi;
  reports: ReportsApi;
}

export function merchantApi(context: Context, events: EventStore): MerchantApi {
  return {
    checkouts: checkoutsApi(context),
    agreements: agreementsApi(context),
    profiles: profilesApi(context),
    events: eventsApi(events),
    reports: reportsApi(context),
  };
}
