import { html, nothing } from 'lit';
import { dismiss } from '../actions/dismiss.js';
import { resolve } from '../actions/resolve.js';
import { drop, repeat } from '../actions/sending.js';
import type { Unanswered } from '../actions/unanswered.js';
import {
  isSettled,
  type AnyRecord,
  type Order,
  type Profile,
  type ShopRecord,
} from '../api/records.js';
import { resolvableOutcomes } from '../rules/offers.js';
import { describeOperation, nextStepOf, operationName } from '../words/operations.js';
import { alertTitle } from '../words/orders.js';
import { ATTENTION } from '../words/statuses.js';
import { moment } from '../words/times.js';
import { button, callout } from './layout.js';
import type { ScreenContext } from './screen.js';

/** Whether this server can act on the record. */
export const isThisEnvironment = ({ env }: AnyRecord, { session }: ScreenContext): boolean =>
  env === session.env;

export const ifChangeable = (
  record: AnyRecord,
  context: ScreenContext,
  controls: unknown,
): unknown => (isThisEnvironment(record, context) ? controls : nothing);

export function otherEnvironment(record: AnyRecord, context: ScreenContext): unknown {
  if (isThisEnvironment(record, context)) return nothing;
  return callout(
    'plain',
    record.env === 'live'
      ? 'This is a live record, with real money'
      : `This is a ${record.env} record, with no real money`,
    `The server now runs on ${context.session.env}, so the record can be read here but not changed.`,
  );
}

export function callsForAttention(record: ShopRecord, context: ScreenContext): unknown {
  return record.attention.map((call) => {
    const { reason, message, operationId, reported, ppref } = call;
    const operation = record.operations.find(({ id }) => id === operationId);
    const title =
      operation && reason === 'unknown_outcome'
        ? describeOperation(operation, record.currency)
        : ATTENTION[reason] + (operation ? `: ${operationName(operation, record.currency)}` : '');
    const particulars = [reported, ppref].filter(Boolean).join(', ');
    const isOpen = operation !== undefined && !isSettled(operation);
    const canResolve = !isOpen || resolvableOutcomes(record, operation).length > 0;
    const sentences = [
      canResolve || reason === 'other_account' ? message : 'Do not make it again.',
      particulars && `PayPal’s report: ${particulars}.`,
      isOpen && reason !== 'other_account' && nextStepOf(operation),
      !canResolve && 'It cannot be resolved by hand while it may still go through.',
    ];
    const control = button('Resolve', () => context.confirm(resolve(record, call)));
    return callout(
      'warn',
      title,
      sentences.filter(Boolean).join(' '),
      ifChangeable(record, context, canResolve ? control : nothing),
    );
  });
}

export function alerts(record: Order | Profile, context: ScreenContext): unknown {
  return record.alerts?.map((alert) => {
    const control = button('Dismiss', () => context.confirm(dismiss(record, alert)));
    const title = alertTitle(alert, record);
    return callout('bad', title, alert.message, ifChangeable(record, context, control));
  });
}

/** For a request whose answer never came. `isLost` says that the server is known not to have it. */
export function lostAnswer(
  request: Unanswered | undefined,
  context: ScreenContext,
  isLost = false,
): unknown {
  if (!request || request.accepted) return nothing;
  const sent = `You sent it on ${moment(request.sentAt)}`;
  const giveUp = (): void => context.run(() => Promise.resolve(request).then(drop));
  return callout(
    'warn',
    `“${request.label}” got no answer`,
    isLost
      ? `${sent}, and the server has no record of it. It moved no money.`
      : `${sent}, and it may have gone through. Sending it again is safe: the money moves only once.`,
    html`${button('Send it again', () => context.run(() => repeat(request)))}
    ${isLost ? button('Drop it', giveUp) : nothing}`,
  );
}
