import type { ApprovalDetails } from '../../../core/gateway/gateway.js';
import {
  TRIAL_ID,
  TRIAL_OPTIONS,
  trialSecretOf,
} from '../../../core/gateway/rest/trial-callback.js';
import type { RestLogin, Settings } from '../../../core/settings.js';
import { SECOND } from '../../../core/time.js';
import { report } from '../report.js';

const NAME = 'Shipping callback';

/**
 * Returns the address at which the running server answers the trial's callback. A buyer cannot
 * approve an order whose callback fails, so it is tried from here first.
 */
export async function findTrialCallback(
  { publicUrl }: Settings,
  login: RestLogin,
): Promise<string | undefined> {
  const url = `${publicUrl}/checkouts/${TRIAL_ID}/shipping?secret=${trialSecretOf(login)}`;
  const fault = await fetch(url, {
    method: 'POST',
    body: JSON.stringify({ shipping_address: { country_code: 'US' } }),
    redirect: 'manual',
    signal: AbortSignal.timeout(10 * SECOND),
  }).then(
    ({ status }) => (status === 200 ? undefined : `answers HTTP ${status}`),
    () => 'does not answer',
  );
  if (!fault) return url;
  report(
    'FAIL',
    NAME,
    `${publicUrl} ${fault}`,
    'Start the server with these settings, and run this again.',
  );
  return undefined;
}

/** Reports whether the approved order holds one of the callback's options, and the total with it. */
export function checkTrialCallback(
  { heldOption, heldAmount }: ApprovalDetails,
  price: number,
): void {
  const option = TRIAL_OPTIONS.find(({ id }) => id === heldOption);
  if (option && heldAmount === price + option.amount) report('ok', NAME);
  else
    report(
      'FAIL',
      NAME,
      'the approved order does not hold the shipping that the server offered',
      'Let PayPal reach PAYFLOW_PUBLIC_URL over https on port 443, or unset PAYFLOW_SHIPPING_CALLBACK.',
    );
}
