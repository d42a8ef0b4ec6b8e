import type { Background } from '../background.js';
import type { Inquiry } from '../gateway/calls.js';
import type { Gateways } from '../gateway/gateways.js';
import type { Log } from '../log.js';
import { LEASE, LEASE_RENEWAL, type Clock } from '../time.js';
import { applyAnswer, applyEvidence } from './evidence.js';
import { isSettled, operationOf, type Operation } from './operation.js';
import type { RecordKind, StoredRecord } from './record.js';
import type { Repository } from './repository.js';
import { closeResendWindow, scheduleNextStep, waitForLogin } from './timetable.js';

/**
 * Returns true if an attempt should be followed at once by an inquiry. A first lost answer gets a
 * resend instead.
 */
function needsInquiry({ status, sends }: Operation): boolean {
  return status === 'unknown' || (status === 'processing' && sends > 1);
}

function inquiryOf<R extends StoredRecord>(
  kind: RecordKind<R>,
  record: R,
  operationId: string,
): Inquiry {
  const { type, amount, status, parentId, pnref, ppref, customerReference } = operationOf(
    record,
    operationId,
  );
  const parent = parentId === undefined ? undefined : operationOf(record, parentId);
  const call = { type, amount, pnref, ppref, customerReference };
  return {
    ...call,
    isFollowUp: parent !== undefined,
    parentPpref: parent?.ppref,
    isPending: status === 'pending',
    knownPprefs: record.operations.flatMap((other) => other.ppref ?? []),
    ...kind.purchase?.(record),
  };
}

/**
 * The one way by which a call that changes anything reaches the gateway. It sends only what is
 * already stored, under the stored request id, and never inside a database transaction.
 */
export class Journal {
  readonly #inFlight = new Set<string>();

  constructor(
    private readonly gateways: Gateways,
    private readonly background: Background,
    private readonly log: Log,
    private readonly now: Clock,
  ) {}

  /**
   * Works on an operation that this process has just stored or leased. It never rejects: if the
   * outcome cannot be stored, the lease runs out and the sweep sends the call again.
   */
  async run<R extends StoredRecord>(
    records: Repository<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    const renewal = setInterval(() => {
      const renewed = records.update(record.id, (draft) => {
        const operation = operationOf(draft, operationId);
        if (this.#inFlight.has(operationId) && operation.dueAt)
          operation.dueAt = this.now() + LEASE;
      });
      void this.background.run('renewing a lease', renewed);
    }, LEASE_RENEWAL);
    this.#inFlight.add(operationId);
    try {
      return await this.background.track(this.#sendOrInquire(records, record, operationId));
    } catch (err) {
      this.log.error(
        { ...records.logFields(record), operationId, err },
        'could not record an outcome; recovery will',
      );
      return record;
    } finally {
      clearInterval(renewal);
      this.#inFlight.delete(operationId);
    }
  }

  /** Leases an operation whose next step is due, unless another process does so first, and runs it. */
  async resume<R extends StoredRecord>(
    records: Repository<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    if (this.#inFlight.has(operationId)) return record;
    const gateway = this.gateways.find(record.origin);
    const lease = await records.attempt(record, (draft) => {
      const operation = operationOf(draft, operationId);
      const now = this.now();
      if (operation.dueAt === undefined || operation.dueAt > now) return;
      if (!gateway) {
        waitForLogin(operation, now);
        return;
      }
      if (operation.call)
        closeResendWindow(operation, gateway.repeatRuleOf(operation.call).safeFor, now);
      if (operation.call) operation.sends += 1;
      operation.dueAt = now + LEASE;
    });
    return lease.changed && gateway ? this.run(records, lease.record, operationId) : lease.record;
  }

  /** Asks the gateway what became of an operation, and records it. This moves no money, so it needs no lease. */
  async inquire<R extends StoredRecord>(
    records: Repository<R>,
    record: R,
    operationId: string,
    then?: (operation: Operation) => void,
  ): Promise<R> {
    const inquiry = inquiryOf(records.kind, record, operationId);
    const evidence = await this.gateways
      .require(record)
      .inquire(inquiry, { ...records.logFields(record), operationId });
    return records.update(record, (draft) => {
      const operation = operationOf(draft, operationId);
      if (evidence) applyEvidence(operation, 'inquiry', evidence);
      if (evidence?.hasChangedSince) records.kind.markOutdated?.(draft);
      if (evidence?.payer) records.kind.applyPayer?.(draft, operation, evidence.payer);
      then?.(operation);
    });
  }

  async #sendOrInquire<R extends StoredRecord>(
    records: Repository<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    const gateway = this.gateways.require(record);
    const logFields = records.logFields(record);
    const { call, requestId, type, sends } = operationOf(record, operationId);
    if (call && requestId) {
      const { ifOnlyAttempt, ifRepeated } = await gateway.send(
        {
          call,
          requestId,
          inquiry: inquiryOf(records.kind, record, operationId),
          wasSentBefore: sends > 1,
        },
        { ...logFields, operationId, call: type },
      );
      record = await records.update(record, (draft) => {
        const operation = operationOf(draft, operationId);
        const answer = operation.sends > 1 ? ifRepeated : ifOnlyAttempt;
        applyAnswer(operation, answer, gateway.repeatRuleOf(call));
        if (answer.hasChangedSince) records.kind.markOutdated?.(draft);
        if (answer.payer) records.kind.applyPayer?.(draft, operation, answer.payer);
        if (!needsInquiry(operation)) scheduleNextStep(operation, this.now());
      });
      if (!needsInquiry(operationOf(record, operationId))) return record;
    }
    const schedule = (operation: Operation): void => scheduleNextStep(operation, this.now());
    return isSettled(operationOf(record, operationId))
      ? records.update(record, (draft) => schedule(operationOf(draft, operationId)))
      : this.inquire(records, record, operationId, schedule);
  }
}
