import type { BillingRecords } from '../billing/notifications.js';
import type { CheckoutRepository } from '../checkouts/repository.js';
import type { Log } from '../log.js';
import type { Settings } from '../settings.js';
import type { EventStore } from '../store/event-store.js';
import { Calendar } from '../time-zone.js';
import type { ActionParts } from './action.js';
import { agreementsApi, type AgreementsApi } from './agreements.js';
import { checkoutsApi, type CheckoutsApi } from './checkouts.js';
import { eventsApi, type EventsApi } from './events.js';
import { profilesApi, type ProfilesApi } from './profiles.js';

/** What a merchant can do. The merchant routes and the commands call these same methods. */
export interface MerchantApi {
  checkouts: CheckoutsApi;
  agreements: AgreementsApi;
  profiles: ProfilesApi;
  events: EventsApi;
}

interface ApiParts extends ActionParts, BillingRecords {
  settings: Settings;
  checkouts: CheckoutRepository;
  events: EventStore;
  log: Log;
}

export function merchantApi(parts: ApiParts): MerchantApi {
  const { settings, checkouts, agreements, profiles, events } = parts;
  const calendar = new Calendar(settings.timeZone);
  return {
    checkouts: checkoutsApi(parts, checkouts, settings.captureLimitPercent, calendar),
    agreements: agreementsApi(parts, agreements, checkouts, settings, calendar),
    profiles: profilesApi(parts, profiles, agreements, calendar),
    events: eventsApi(events),
  };
}
