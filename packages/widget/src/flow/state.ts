import type { Checkout, Outcome, Problem } from '../backend/checkout.js';
import type { Command } from '../backend/follow.js';

/** Where to ask about a checkout, and how this page came by it. */
export interface Visit {
  endpoint: string;
  id: string;
  /** A click that opened a popup or redirected the tab, the page's address, or the tab's memory. */
  via: 'popup' | 'redirect' | 'address' | 'memory';
  popup?: Window;
}

/** A cancel or a confirm that the backend has not yet answered. */
interface Decision extends Command {
  /** Reported in place of a cancel that was not the buyer's choice. */
  failure?: Problem;
}

type Field = 'visit' | 'checkout' | 'popup' | 'decision' | 'problem' | 'before' | 'earlier';

/** A state with its data. A field that it lacks may be read, as undefined, but never set. */
type Named<Name, Data = unknown> = Readonly<
  { name: Name } & Data & Partial<Record<Exclude<Field, keyof Data>, undefined>>
>;

/** A checkout as the backend last reported it. */
interface Known {
  visit: Visit;
  checkout: Checkout;
}

export type Ended = Named<'ended', { outcome: Outcome; checkout?: Checkout; problem?: Problem }>;

/** Nothing is under way. */
type Resting = Named<'idle'> | Ended;

/** The buyer has clicked, and the backend has not yet made the checkout that replaces any `earlier`. */
export type Opening = Named<'opening', { popup?: Window; earlier?: string }>;

/**
 * The tab remembers a checkout that had no outcome. It is polled in the background, and the button
 * keeps showing the state `before` unless the buyer turns out to have approved.
 */
export type Recalled = Named<
  'recalled',
  { visit: Visit; page: string; before: Resting; decision?: Decision }
>;

/** The checkout waits for the buyer's approval at PayPal. */
export type Unapproved =
  // It has just been made, and the buyer is being sent there.
  | Named<'created', Known>
  // The popup was sent there.
  | Named<'waiting', Known>
  // No popup is open at PayPal.
  | Named<'unfinished', Known>;

/** The checkout has an id, and the backend's answers about it decide the next state. */
export type Following =
  | Recalled
  | Unapproved
  // It began before this page was loaded, and its status has not arrived.
  | Named<'checking', { visit: Visit }>
  // The buyer has approved, and is asked to confirm the total.
  | Named<'review', Known & { problem?: Problem }>
  // The buyer has confirmed it.
  | Named<'paying', Known & { decision: Decision }>
  // The backend refused that total, and the new one has not arrived.
  | Named<'repricing', { visit: Visit; checkout?: Checkout; problem: Problem }>
  // The backend is taking the payment.
  | Named<'confirming', Known>
  // A cancel has been sent, but the payment may get there first.
  | Named<'canceling', { visit: Visit; checkout?: Checkout; decision: Decision }>
  // The backend does not answer. This keeps whatever the interrupted state held.
  | Named<'offline', { visit: Visit; checkout?: Checkout; decision?: Decision; problem?: Problem }>;

/** Where one button stands. */
export type State = Resting | Opening | Following;

export const IDLE: State = { name: 'idle' };

export function isResting(state: State): state is Resting {
  return state.name === 'idle' || state.name === 'ended';
}

export function popupOf(state: State): Window | undefined {
  return (state.visit ?? state).popup;
}

/** True if a click takes the buyer back to the checkout under way. */
export function awaitsApproval(state: State): state is Opening | Unapproved {
  return ['opening', 'created', 'waiting', 'unfinished'].includes(state.name);
}

/** True while money may be moving. It names the safe states, so that any other allows no click. */
export function isLocked(state: State): boolean {
  return !(isResting(state) || state.name === 'recalled' || awaitsApproval(state));
}
