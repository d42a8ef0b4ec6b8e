import { z } from 'zod';
import { PayflowCheckoutError } from '../errors.js';
import type { RecordKind, StoredRecord } from './record.js';

/** Fields of a record's view that leases, rechecks and late details change. No decision rests on them. */
const BOOKKEEPING = new Set([
  'version',
  'updatedAt',
  'checkedAt',
  'nextAttemptAt',
  'resending',
  'settledBy',
  'gateway',
  'correlationId',
  'fee',
  'pnref',
  'ppref',
]);

export const preconditionShape = {
  ifVersion: z
    .int()
    .positive()
    .optional()
    .describe(
      'The `version` that you last saw. If the record has really changed since, nothing is done: 409 `record_changed`',
    ),
};

export interface Precondition {
  /** The `version` that you last saw. A real change since then is refused as `record_changed`. */
  ifVersion?: number;
}

/** Returns the latest version that changed something a merchant would act on. */
export function changedVersionOf<R extends StoredRecord>(
  kind: RecordKind<R>,
  before: R | undefined,
  after: R,
): number {
  const essenceOf = (record: R): string =>
    JSON.stringify(kind.view(record), (key, value: unknown) =>
      BOOKKEEPING.has(key) ? undefined : value,
    );
  return before?.status === after.status && essenceOf(before) === essenceOf(after)
    ? (before.changedVersion ?? before.version)
    : after.version;
}

/** Call it inside the change, so that the compare-and-set covers it. */
export function checkVersion(record: StoredRecord, ifVersion: number | undefined): void {
  const { id, version, changedVersion = version } = record;
  if (ifVersion === undefined || (ifVersion >= changedVersion && ifVersion <= version)) return;
  throw new PayflowCheckoutError(
    'record_changed',
    `${id} is at version ${version}, and is no longer as it was at ${ifVersion}. Nothing was done: read it again`,
  );
}
