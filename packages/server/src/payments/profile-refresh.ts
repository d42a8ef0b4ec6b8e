import { HOUR } from '../time.js';
import type { Context } from './context.js';
import { forLog, orFault } from './gateway-call.js';
import type { Profile } from './profile.js';

/** Asks the gateway for a profile's state and payments. With no answer, the record stays as it is. */
export async function refreshProfile(
  { gateway, profiles, log, now }: Context,
  profile: Profile,
): Promise<Profile> {
  const { gatewayId: profileId } = profile;
  if (!profileId) return profile;
  const state = await orFault(() => gateway.getProfile({ profileId }));
  log.info({ ...profiles.logFields(profile), call: 'profile', ...forLog(state) }, 'gateway call');
  if (state instanceof Error || state.outcome !== 'approved') return profile;
  const history = await orFault(() => gateway.getProfilePayments({ profileId }));
  if (history instanceof Error || history.outcome !== 'approved') return profile;

  return profiles.update(profile, (draft) => {
    // Something else has changed it meanwhile, so what we read may be the older news.
    if (draft.version !== profile.version) return;
    draft.status = state.status ?? draft.status;
    draft.nextPayment = state.nextPayment;
    draft.payments = history.payments;
    draft.checkedAt = now();
    delete draft.refreshAt;
  });
}

/** For the sweep. Putting the next try off first is both a lease and the pause after a failure. */
export async function refreshIfDue(context: Context, profile: Profile): Promise<void> {
  const { record, changed } = await context.profiles.attempt(profile, (draft) => {
    if (draft.refreshAt !== undefined && draft.refreshAt <= context.now())
      draft.refreshAt = context.now() + HOUR;
  });
  if (changed) await refreshProfile(context, record);
}
