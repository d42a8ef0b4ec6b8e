import type { Agreement } from '../paypal/agreements.js';
import type { Checkouts } from '../paypal/checkouts.js';
import type { Behaviour } from '../paypal/configuration.js';
import type { Ledger } from '../paypal/ledger.js';
import type { Attempts } from './attempts.js';
import type { Profiles } from './recurring/profiles.js';

/** The state of the one merchant account that the simulator keeps. */
export interface Account {
  checkouts: Checkouts;
  ledger: Ledger;
  attempts: Attempts;
  agreements: Map<string, Agreement>;
  profiles: Profiles;
  behaviour: Behaviour;
}

export interface CallContext {
  requestId: string;
  /** The outcome that a scripted fault sets, for a call that has no buyer to pick one. */
  outcome?: 'echeck' | 'decline';
}
