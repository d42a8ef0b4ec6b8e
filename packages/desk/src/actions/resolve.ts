import { html, nothing } from 'lit';
import { choice, field } from '../parts/fields.js';
import type { AnyRecord, Operation, Resource } from '../api/records.js';
import { pathOf } from '../api/requests.js';
import { thingOf } from '../words/operations.js';
import { ATTENTION } from '../words/statuses.js';
import type { Action } from './action.js';

const isOpen = (operation?: Operation): operation is Operation =>
  operation !== undefined && operation.status !== 'succeeded' && operation.status !== 'failed';

/** The server marks all of these as checked at once, whichever of them the merchant chose. */
function toBeChecked({ attention, operations, currency }: AnyRecord): string[] {
  return attention.flatMap(({ reason, operationId, reported }) => {
    const operation = operations.find(({ id }) => id === operationId);
    const subject = operation ? thingOf(operation, currency) : reported;
    return isOpen(operation) ? [] : [ATTENTION[reason], subject].filter(Boolean).join(': ');
  });
}

/** Records what the merchant found at PayPal about one call for attention. */
export function resolve(
  resource: Resource,
  record: AnyRecord & { agreement?: object },
  { operationId, reason }: AnyRecord['attention'][number],
): Action {
  const operation = record.operations.find(({ id }) => id === operationId);
  const note = field({ name: 'note', label: 'Note (optional)', maxLength: 1000 });
  const agreementId = field({
    name: 'agreementId',
    label: 'Billing agreement ID, if there is one',
  });
  const profileId = field({ name: 'profileId', label: 'Profile ID, if there is one' });
  const common = { record, path: pathOf(resource, record.id, 'resolve'), done: 'Resolved.' };

  if (!isOpen(operation)) {
    const calls = toBeChecked(record);
    const isOne = calls.length === 1;
    const verb = isOne ? 'Mark as checked' : 'Mark all as checked';
    return {
      ...common,
      title: verb,
      explanation: `Do this once you have looked in your PayPal account. It ends ${isOne ? 'this call' : 'all these calls'} for attention, and moves no money.`,
      fields: html`<ul>
          ${calls.map((call) => html`<li>${call}</li>`)}
        </ul>
        ${reason === 'missing_agreement' ? agreementId : nothing}`,
      body: (values) =>
        values.agreementId
          ? { ...values, operationId, outcome: 'succeeded' }
          : { outcome: 'checked' },
      verb,
    };
  }
  const makesAgreement = record.agreement !== undefined && !operation.parentId;
  return {
    ...common,
    title: `Resolve ${thingOf(operation, record.currency)}`,
    explanation:
      'Look it up in your PayPal account first. This records what you found there, and moves no money.',
    fields: html`<fieldset>
        <legend>What does PayPal show?</legend>
        ${choice('radio', 'outcome', 'succeeded', 'It went through')}
        ${choice('radio', 'outcome', 'failed', 'It did not go through')}
      </fieldset>
      ${field({ name: 'ppref', label: 'PayPal’s transaction ID, if it went through' })}
      ${
        record.gateway === 'payflow'
          ? field({ name: 'pnref', label: 'PNREF in PayPal Manager, if it went through' })
          : nothing
      }
      ${makesAgreement ? agreementId : nothing}
      ${makesAgreement || operation.type === 'create' ? profileId : nothing} ${note}`,
    body: (values) => ({ ...values, operationId }),
    verb: 'Record the outcome',
  };
}
