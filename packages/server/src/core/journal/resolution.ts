import { z } from 'zod';
import { PayflowCheckoutError, quote } from '../errors.js';
import type { StoredCall } from '../gateway/calls.js';
import type { Gateway } from '../gateway/gateway.js';
import type { Gateways } from '../gateway/gateways.js';
import { ID_PATTERN } from '../ids.js';
import { applyEvidence, lacksCreatedId } from './evidence.js';
import { isInDoubt, isSettled, type Operation } from './operation.js';
import type { StoredRecord } from './record.js';

const gatewayId = z.string().regex(ID_PATTERN, 'must be an id of letters and digits');

export const resolutionSchema = z.strictObject({
  outcome: z
    .enum(['succeeded', 'failed', 'checked'])
    .describe(
      'What happened at PayPal. `checked` ends a call for attention and changes no outcome',
    ),
  operationId: z.string().optional().describe('Needed when several operations are unsettled'),
  pnref: gatewayId.optional().describe('From PayPal Manager. Captures and refunds need it'),
  ppref: gatewayId.optional().describe("PayPal's transaction id. Notifications are matched by it"),
  agreementId: gatewayId.optional().describe('The BAID, if the call made a billing agreement'),
  profileId: gatewayId.optional().describe("PayPal's id of the profile, if the call made one"),
  note: z.string().max(1000).optional(),
});

export type Resolution = z.infer<typeof resolutionSchema>;

function refuse(message: string): never {
  throw new PayflowCheckoutError('invalid_state', message);
}

function pickOperation(
  { id, operations }: StoredRecord,
  { operationId, outcome, pnref, ppref, agreementId }: Resolution,
): Operation {
  // One that succeeded without its answer can still be given the ids that the answer held.
  const lacksIds = (operation: Operation): boolean =>
    outcome === 'succeeded' &&
    operation.status === 'succeeded' &&
    ((pnref !== undefined &&
      (!operation.pnref || (operation.id === operationId && operation.settledBy !== 'answer'))) ||
      (ppref !== undefined && !operation.ppref && operation.settledBy === 'person') ||
      (agreementId !== undefined && !operation.parentId && !operation.agreementId));
  const unsettled = operations.filter((operation) => !isSettled(operation));
  const [first, second] = operationId
    ? operations.filter(
        (operation) =>
          operation.id === operationId && (!isSettled(operation) || lacksIds(operation)),
      )
    : unsettled.length > 0
      ? unsettled
      : operations.filter(lacksIds);
  if (!first)
    refuse(
      `${id} has no unknown or pending operation${operationId ? ` ${quote(operationId)}` : ''}`,
    );
  if (second) refuse(`${id} has several unsettled operations: name one by operationId`);
  return first;
}

function markChecked(draft: StoredRecord): void {
  const settled = draft.operations.filter(
    (operation) => operation.attention && isSettled(operation),
  );
  const unmatched = draft.notices?.filter(({ state }) => state === 'unmatched') ?? [];
  if (settled.length + unmatched.length === 0) {
    refuse(
      `${draft.id} has nothing to mark as checked. An unknown or pending operation is resolved as succeeded or failed`,
    );
  }
  for (const operation of settled) delete operation.attention;
  for (const notice of unmatched) notice.state = 'done';
}

function settleByHand(draft: StoredRecord, resolution: Resolution, gateway?: Gateway): void {
  const { outcome, pnref, ppref, agreementId, profileId, note } = resolution;
  const operation = pickOperation(draft, resolution);
  const { call } = operation;
  // If the merchant did it by hand at PayPal, resending a call that can run twice would do it
  // again.
  const isSafeToResend = (stored: StoredCall): boolean =>
    outcome === 'succeeded' &&
    (!isInDoubt(operation) || gateway?.repeatRuleOf(stored).runsOnce === true);
  if (call && !isSafeToResend(call)) {
    refuse(
      `This call is still being sent again and may yet go through, so it cannot be marked as ${outcome}`,
    );
  }
  operation.resolution = note;
  delete operation.attention;
  applyEvidence(operation, 'person', {
    reported:
      outcome === 'failed' ? { outcome: 'refused', failure: 'declined' } : { outcome: 'done' },
    details: { pnref, ppref, agreementId, profileId },
  });
  if (outcome === 'succeeded' && lacksCreatedId(operation)) {
    const id = operation.type === 'create' ? 'profileId' : 'agreementId or the profileId';
    refuse(`Give the ${id} that this call made`);
  }
}

/** Records what a person found at PayPal. It sends nothing. */
export function resolve(gateways: Gateways, draft: StoredRecord, resolution: Resolution): void {
  if (resolution.outcome === 'checked') markChecked(draft);
  else settleByHand(draft, resolution, gateways.find(draft.origin));
}
