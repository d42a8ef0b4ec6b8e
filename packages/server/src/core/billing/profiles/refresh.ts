import type { Gateways } from '../../gateway/gateways.js';
import type { Repository } from '../../journal/repository.js';
import { HOUR, type Clock } from '../../time.js';
import { withHistory } from './payments.js';
import type { Profile } from './profile.js';

export interface RefreshParts {
  gateways: Gateways;
  profiles: Repository<Profile>;
  now: Clock;
}

/** Asks the gateway for a profile's state and payments. With no answer, the record stays as it is. */
export async function refreshProfile(
  { gateways, profiles, now }: RefreshParts,
  profile: Profile,
): Promise<Profile> {
  const { gatewayId: profileId } = profile;
  const gateway = gateways.find(profile.origin);
  if (!profileId || !gateway) return profile;
  const state = await gateway.readProfile?.(profileId, profiles.logFields(profile));
  if (state?.outcome !== 'done') return profile;

  return profiles.update(profile, (draft) => {
    // The profile changed while we were asking, so the gateway's reply may be out of date.
    if (draft.version !== profile.version) return;
    if (!draft.isTerminated) draft.status = state.status ?? draft.status;
    draft.nextPayment = state.nextPayment;
    draft.payments = withHistory(draft.payments, state.payments ?? [], now());
    draft.checkedAt = now();
    delete draft.refreshAt;
  });
}

/**
 * Refreshes the profile if that is due. Moving `refreshAt` first keeps other processes off it, and
 * delays the retry after a failure.
 */
export async function refreshIfDue(parts: RefreshParts, profile: Profile): Promise<void> {
  const { record, changed } = await parts.profiles.attempt(profile, (draft) => {
    if (draft.refreshAt !== undefined && draft.refreshAt <= parts.now())
      draft.refreshAt = parts.now() + HOUR;
  });
  if (changed) await refreshProfile(parts, record);
}
