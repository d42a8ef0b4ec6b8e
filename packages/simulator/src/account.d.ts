import type { Agreement } from './agreements.js';
import type { Attempts } from './attempts.js';
import type { Checkouts } from './checkouts.js';
import type { Behaviour } from './configuration.js';
import type { Ledger } from './ledger.js';
import type { Profiles } from './profiles.js';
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
    /** What a fault makes of a call that has no buyer to pick an outcome. */
    outcome?: 'echeck' | 'decline';
}
