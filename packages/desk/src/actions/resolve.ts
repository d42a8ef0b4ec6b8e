import { html, nothing } from 'lit';
import { choice, field } from '../parts/fields.js';
import type { AnyRecord, Resource } from '../api/records.js';
import { pathOf } from '../api/requests.js';
import { thingOf } from '../words/operations.js';
import type { Action } from './action.js';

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

  if (!operation || operation.status === 'succeeded' || operation.status === 'failed') {
    return {
      ...common,
      title: 'Mark as checked',
      explanation:
        'Do this once you have looked in your PayPal account. It ends the call for attention, and moves no money.',
      fields: reason === 'missing_agreement' ? agreementId : undefined,
      body: (values) =>
        values.agreementId
          ? { ...values, operationId, outcome: 'succeeded' }
          : { outcome: 'checked' },
      verb: 'Mark as checked',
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
