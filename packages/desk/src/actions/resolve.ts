import { html, nothing } from 'lit';
import { choice, field } from '../parts/fields.js';
import {
  isSettled,
  type AnyRecord,
  type Operation,
  type Order,
  type ShopRecord,
} from '../api/records.js';
import { resolvableOutcomes } from '../rules/offers.js';
import { operationName } from '../words/operations.js';
import { ATTENTION } from '../words/statuses.js';
import { on, type Action } from './action.js';

const isOpen = (operation?: Operation): operation is Operation =>
  operation !== undefined && !isSettled(operation);

/** The server marks all of these as checked at once, whichever of them the merchant chose. */
function toBeChecked({ attention, operations, currency }: AnyRecord): string[] {
  return attention.flatMap(({ reason, operationId, reported }) => {
    const operation = operations.find(({ id }) => id === operationId);
    const subject = operation ? operationName(operation, currency) : reported;
    return isOpen(operation) ? [] : [ATTENTION[reason], subject].filter(Boolean).join(': ');
  });
}

/** Records what the merchant found at PayPal about one call for attention. */
export function resolve(
  record: ShopRecord,
  { operationId, reason }: AnyRecord['attention'][number],
): Action {
  const operation = record.operations.find(({ id }) => id === operationId);
  const note = field({ name: 'note', label: 'Note (optional)', maxLength: 1000 });
  const agreementId = field({
    name: 'agreementId',
    label: 'Billing agreement ID, if there is one',
  });
  const profileId = field({ name: 'profileId', label: 'Profile ID, if there is one' });
  const common = { ...on(record, 'resolve'), done: 'Resolved.' };

  if (!isOpen(operation)) {
    const calls = toBeChecked(record);
    const isOne = calls.length === 1;
    const verb = isOne ? 'Mark as checked' : 'Mark all as checked';
    return {
      ...common,
      title: verb,
      explanation: `Do this once you have looked in your PayPal account. It takes ${isOne ? 'this' : 'all of these'} off your list, and moves no money.`,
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
  const makesAgreement = 'agreement' in record && !operation.parentId;
  const mayHaveFailed = resolvableOutcomes(record, operation).includes('failed');
  return {
    ...common,
    title: `Resolve ${operationName(operation, record.currency)}`,
    explanation:
      'Look it up in your PayPal account first. This records what you found there, and moves no money.',
    fields: html`<fieldset>
        <legend>What does PayPal show?</legend>
        ${choice('radio', 'outcome', 'succeeded', 'It went through')}
        ${mayHaveFailed ? choice('radio', 'outcome', 'failed', 'It did not go through') : html`<small>It cannot be marked as failed while the server is still sending it.</small>`}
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

export function addGatewayId(order: Order, operation: Operation): Action {
  const [name, label] =
    order.gateway === 'rest'
      ? ['ppref', 'PayPal’s transaction ID']
      : ['pnref', 'PNREF in PayPal Manager'];
  return {
    ...on(order, 'resolve'),
    title: `Add the ID of ${operationName(operation, order.currency)}`,
    explanation: 'Later captures and refunds name it, so copy it with care. This moves no money.',
    fields: field({ name, label, required: true }),
    body: (values) => ({ ...values, operationId: operation.id, outcome: 'succeeded' }),
    verb: 'Save the ID',
    done: 'The ID is saved.',
  };
}
