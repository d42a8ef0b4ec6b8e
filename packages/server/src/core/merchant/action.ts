import { createHash } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { z } from 'zod';
import type { Background } from '../background.js';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import type { FailureCode } from '../gateway/failures.js';
import type { Gateways } from '../gateway/gateways.js';
import type { Journal } from '../journal/journal.js';
import { ANSWER_WAIT, isInDoubt, operationOf, type Operation } from '../journal/operation.js';
import { checkVersion, preconditionShape, type Precondition } from '../journal/precondition.js';
import { idempotencyClaim, type StoredRecord } from '../journal/record.js';
import type { Repository } from '../journal/repository.js';
import {
  failureSchema,
  operationRecordSchema,
  type OperationRecord,
} from '../journal/shared-view.js';
import { KeyTakenError, type RecordStore } from '../store/record-store.js';
import type { Clock } from '../time.js';

/** How often, in milliseconds, a repeated request checks whether the first has its answer. */
const POLL_INTERVAL = 50;

/** What it takes to make a merchant's call through the journal. */
export interface ActionParts {
  store: RecordStore;
  journal: Journal;
  gateways: Gateways;
  background: Background;
  now: Clock;
}

export interface Keyed extends Precondition {
  /** Any text of your own that names this request. Repeating it never repeats the call. */
  idempotencyKey: string;
}

export const emptyRequest = z.strictObject({});

export const outcomeShape = {
  operation: operationRecordSchema
    .optional()
    .describe("This request's call. Absent if none was needed"),
  error: failureSchema.optional().describe('Set when the gateway refused'),
};

/** The record after an action. A refusal by the gateway is a result: look at `operation.status`. */
export type Outcome<View> = View & {
  operation?: OperationRecord;
  error?: { code: FailureCode; message: string };
};

export interface Action<R, Request> {
  name: string;
  schema: z.ZodType<Request>;
  /** Whether doing it twice could cost money, so that a key is required. */
  movesMoney: boolean;
  /** Checks the request against the record, and gives the call to make, if one is needed. */
  plan(now: number, record: R, request: Request): Operation | undefined;
}

/** Brings the record up to date after the gateway's answer, before the merchant sees it. */
type AfterCall<R> = (record: R) => Promise<R>;

const keySchema = z.looseObject({
  ...preconditionShape,
  idempotencyKey: z
    .string()
    .regex(/^[ -~]{1,255}$/, 'must be 1 to 255 printable ASCII characters')
    .optional(),
});

/** Where an action applies: a stored record, or one that it creates. */
interface Target<R extends StoredRecord, View, Request> {
  records: Repository<R>;
  view: (record: R) => View;
  /**
   * The id of the record that the request names. It tells a repeat from another use of the same
   * key.
   */
  targetId: string;
  load: (request: Request) => R;
  afterCall?: AfterCall<R>;
  /** For an action that creates a record: the stored one that `ifVersion` is about. */
  source?: StoredRecord;
}

function outcomeOf<View extends { operations: OperationRecord[] }>(
  view: View,
  operationId?: string,
): Outcome<View> {
  const operation = view.operations.find(({ id }) => id === operationId);
  if (!operation?.failure) return { ...view, operation };
  return {
    ...view,
    operation,
    error: { code: operation.failure, message: operation.gateway?.message || 'Refused' },
  };
}

const replays = new WeakSet<object>();

/** Whether an outcome is that of an earlier request with the same key. */
export function isReplay(outcome: object): boolean {
  return replays.has(outcome);
}

function keyConflict(): PayflowCheckoutError {
  return new PayflowCheckoutError(
    'idempotency_conflict',
    'This idempotency key was used for another request',
  );
}

async function awaitAnswer<R extends StoredRecord>(
  records: Repository<R>,
  record: R,
  operationId: string,
): Promise<R> {
  for (let waited = 0; waited < ANSWER_WAIT; waited += POLL_INTERVAL) {
    if (operationOf(record, operationId).status !== 'processing') break;
    await pause(POLL_INTERVAL);
    record = await records.get(record.id);
  }
  return record;
}

/** Runs a merchant's request through the journal, at most once for its idempotency key. */
export async function perform<
  R extends StoredRecord,
  View extends { operations: OperationRecord[] },
  Request,
>(
  parts: ActionParts,
  { records, view, targetId, load, source, afterCall }: Target<R, View, Request>,
  action: Action<R, Request>,
  input: unknown,
): Promise<Outcome<View>> {
  const { store, journal, gateways, now } = parts;
  // The precondition is no part of the fingerprint, so a repeat is replayed whatever version it names.
  const { idempotencyKey: key, ifVersion, ...fields } = parseInput(keySchema, input ?? {});
  if (key === undefined && action.movesMoney) {
    throw new PayflowCheckoutError(
      'idempotency_key_required',
      `To ${action.name}, send an Idempotency-Key header (idempotencyKey in Node), so that a retry is safe`,
    );
  }
  const request = parseInput(action.schema, fields, ({ path }) =>
    path[0] === 'amount' ? 'invalid_amount' : 'invalid_request',
  );
  const fingerprint = createHash('sha256')
    .update(JSON.stringify([action.name, targetId, request]))
    .digest('hex');

  async function answer(record: R, operationId: string): Promise<Outcome<View>> {
    const outcome = outcomeOf(view(record), operationId);
    // An answer in doubt is not kept, so that a retry learns how it ended.
    if (key === undefined || isInDoubt(operationOf(record, operationId))) return outcome;
    const json = JSON.stringify(outcome);
    // The money has moved whether or not this write works, and the merchant must be told so.
    const kept = await store.keepAnswer(idempotencyClaim(key), json).catch(() => json);
    return store.scope.completeView(records.kind.name, JSON.parse(kept) as object) as Outcome<View>;
  }

  async function replay(): Promise<Outcome<View> | undefined> {
    const claim = key === undefined ? undefined : await store.readKey(idempotencyClaim(key));
    if (!claim) return undefined;
    const record = await records.find(claim.record_id);
    const operation = record?.operations.find(({ idempotency }) => idempotency?.key === key);
    if (!record || !operation || operation.idempotency?.fingerprint !== fingerprint)
      throw keyConflict();
    const outcome = await answer(await awaitAnswer(records, record, operation.id), operation.id);
    replays.add(outcome);
    return outcome;
  }

  async function begin(): Promise<Outcome<View>> {
    const planned: { id?: string } = {};
    const addOperation = (draft: R): void => {
      if (key !== undefined && draft.operations.some(({ idempotency }) => idempotency?.key === key))
        throw new KeyTakenError(key);
      checkVersion(source ?? draft, ifVersion);
      const gateway = gateways.require(draft);
      const operation = action.plan(now(), draft, request);
      const problem =
        operation?.call && 'kind' in operation.call && gateway.whyUnsupported(operation.call);
      if (problem) throw new PayflowCheckoutError('invalid_state', problem);
      planned.id = operation?.id;
      if (operation)
        draft.operations.push({
          ...operation,
          idempotency: key === undefined ? undefined : { key, fingerprint },
        });
    };
    let record = load(request);
    if (record.version > 0) record = await records.update(record, addOperation);
    else {
      addOperation(record);
      await records.insert(record);
    }
    if (!planned.id) return view(record);
    record = await journal.run(records, record, planned.id);
    return answer((await afterCall?.(record)) ?? record, planned.id);
  }

  const first = await replay();
  if (first) return first;
  try {
    return await begin();
  } catch (error) {
    // A request with the same key may have got in between, and taken the balance with it.
    const isRefusal = error instanceof KeyTakenError || error instanceof PayflowCheckoutError;
    const repeated = isRefusal ? await replay() : undefined;
    if (repeated) return repeated;
    throw error;
  }
}

/** An action on a stored record, which `id` names by our id or by PayPal's. */
export function actOn<
  R extends StoredRecord,
  View extends { operations: OperationRecord[] },
  Request,
>(
  parts: ActionParts,
  records: Repository<R>,
  view: (record: R) => View,
  action: Action<R, Request>,
  afterCall?: AfterCall<R>,
): (id: string, input?: unknown) => Promise<Outcome<View>> {
  return async (id, input) => {
    const record = await records.lookUp(id);
    return parts.background.track(
      perform(
        parts,
        { records, view, targetId: record.id, load: () => record, afterCall },
        action,
        input,
      ),
    );
  };
}
