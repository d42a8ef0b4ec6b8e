import { html, nothing } from 'lit';
import { resolve } from '../actions/resolve.js';
import { drop, repeat } from '../actions/sending.js';
import type { Unanswered } from '../actions/unanswered.js';
import type { AnyRecord, Resource } from '../api/records.js';
import { moment } from '../words/formats.js';
import { sentenceOf, thingOf } from '../words/operations.js';
import { ATTENTION } from '../words/statuses.js';
import { button, callout } from './layout.js';
import type { Visit } from './screen.js';

/** Whether this server can act on the record. */
export const isOwn = ({ env }: AnyRecord, { session }: Visit): boolean => env === session.env;

export function otherEnvironment(record: AnyRecord, visit: Visit): unknown {
  if (isOwn(record, visit)) return nothing;
  return callout(
    'plain',
    record.env === 'live'
      ? 'This is a live record, with real money'
      : `This is a ${record.env} record, with no real money`,
    `The server now runs on ${visit.session.env}, so the record can be read here but not changed.`,
  );
}

export function callsForAttention(resource: Resource, record: AnyRecord, visit: Visit): unknown {
  return record.attention.map((call) => {
    const { reason, message, operationId, reported, ppref } = call;
    const operation = record.operations.find(({ id }) => id === operationId);
    const title =
      operation && reason === 'unknown_outcome'
        ? sentenceOf(operation, record.currency)
        : ATTENTION[reason] + (operation ? `: ${thingOf(operation, record.currency)}` : '');
    const particulars = [reported, ppref].filter(Boolean).join(', ');
    return callout(
      'warn',
      title,
      particulars ? `${message} PayPal’s report: ${particulars}.` : message,
      isOwn(record, visit)
        ? button('Resolve', () => visit.confirm(resolve(resource, record, call)))
        : nothing,
    );
  });
}

/** For a request whose answer never came. `isLost` says that the server is known not to have it. */
export function lostAnswer(request: Unanswered | undefined, visit: Visit, isLost = false): unknown {
  if (!request || request.accepted) return nothing;
  const sent = `You sent it on ${moment(new Date(request.sentAt).toISOString())}`;
  const giveUp = (): void => visit.run(() => Promise.resolve(request).then(drop));
  return callout(
    'warn',
    `“${request.label}” got no answer`,
    isLost
      ? `${sent}, and it never reached the server. No money has moved.`
      : `${sent}, and it may have gone through. Sending it again is safe: the money moves only once.`,
    html`${button('Send it again', () => visit.run(() => repeat(request)))}
    ${isLost ? button('Drop it', giveUp) : nothing}`,
  );
}
