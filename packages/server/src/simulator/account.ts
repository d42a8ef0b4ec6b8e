import type { Attempts } from './attempts.js';
import type { Checkouts } from './checkouts.js';
import type { Behaviour } from './configuration.js';
import type { Ledger } from './ledger.js';

/** The state of the one merchant account that the simulator keeps. */
export interface Account {
  checkouts: Checkouts;
  ledger: Ledger;
  attempts: Attempts;
  behaviour: Behaviour;
}
