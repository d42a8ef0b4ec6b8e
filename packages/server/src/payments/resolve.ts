import { z } from 'zod';
import { PayflowCheckoutError, parseInput, quote } from '../errors.js';
import { ID_PATTERN } from '../ids.js';
import type { Notice } from './notice.js';
import { conclude, isInDoubt, isSettled, type Operation } from './operation.js';
import type { StoredRecord } from './record-kind.js';
import type { Records } from './records.js';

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

type Resolvable = StoredRecord & { notices?: Notice[] };

function refuse(message: string): never {
  throw new PayflowCheckoutError('invalid_state', message);
}

function pickOperation(
  { id, operations }: Resolvable,
  { operationId, outcome, pnref, agreementId }: Resolution,
): Operation {
  // One that succeeded without its answer can still be given the ids that the answer held.
  const lacksIds = (operation: Operation): boolean =>
    outcome === 'succeeded' &&
    operation.status === 'succeeded' &&
    ((pnref !== undefined &&
      (!operation.pnref || (operation.id === operationId && operation.settledBy !== 'answer'))) ||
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

function markChecked(draft: Resolvable): void {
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

function settleByHand(draft: Resolvable, resolution: Resolution): void {
  const operation = pickOperation(draft, resolution);
  // A token pays once. Any other call, if it was done by hand at PayPal, would be done again.
  const isSafeToResend =
    resolution.outcome === 'succeeded' &&
    (!isInDoubt(operation) || 'token' in (operation.call?.params ?? {}));
  if (operation.call && !isSafeToResend) {
    refuse(
      `This call is still being sent again and may yet go through, so it cannot be marked as ${resolution.outcome}`,
    );
  }
  operation.pnref = resolution.pnref ?? operation.pnref;
  operation.ppref = resolution.ppref ?? operation.ppref;
  operation.agreementId ??= resolution.agreementId;
  operation.profileId ??= resolution.profileId;
  if (resolution.outcome === 'succeeded' && !operation.profileId) {
    if (operation.type === 'create') refuse('Give the profileId that this call made');
    if (operation.type === 'agreement' && !operation.agreementId)
      refuse('Give the agreementId or the profileId that this call made');
  }
  operation.resolution = resolution.note;
  delete operation.attention;
  conclude(
    operation,
    resolution.outcome === 'failed'
      ? { status: 'failed', failure: 'declined' }
      : { status: 'succeeded' },
    'person',
  );
}

/** Records what a person found at PayPal. It sends nothing. */
export async function resolve<R extends Resolvable>(
  records: Records<R>,
  id: string,
  input: unknown,
): Promise<R> {
  const resolution = parseInput(resolutionSchema, input);
  return records.update(await records.lookUp(id), (draft) =>
    resolution.outcome === 'checked' ? markChecked(draft) : settleByHand(draft, resolution),
  );
}
