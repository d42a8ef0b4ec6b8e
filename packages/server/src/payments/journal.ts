import type { Background } from '../background.js';
import type { Log } from '../log.js';
import type { PayflowClient } from '../payflow/index.js';
import type { InquiredTransaction } from '../payflow/inquiry.js';
import { LEASE, LEASE_RENEWAL, type Clock } from '../time.js';
import { recordAnswer } from './answers.js';
import { closeResendWindow, scheduleFollowUp } from './follow-up.js';
import { forLog, orFault, send } from './gateway-call.js';
import { recordInquiry } from './inquiries.js';
import { isSettled, operationOf, type Operation } from './operation.js';
import type { StoredRecord } from './record-kind.js';
import type { Records } from './records.js';

/** After a sending: whether to ask at once what became of it. A lost answer gets a resend first. */
function needsInquiry({ status, sends }: Operation): boolean {
  return status === 'unknown' || (status === 'processing' && sends > 1);
}

/**
 * The one way by which a call that changes anything reaches the gateway. It sends only what is
 * already stored, under the stored request id, and never inside a database transaction.
 */
export class Journal {
  readonly #inHand = new Set<string>();

  constructor(
    private readonly gateway: PayflowClient,
    private readonly background: Background,
    private readonly log: Log,
    private readonly now: Clock,
  ) {}

  /**
   * Works on an operation that this process has just stored or leased. It never rejects: if the
   * outcome cannot be stored, the lease runs out and the sweep sends the call again.
   */
  async run<R extends StoredRecord>(
    records: Records<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    const renewal = setInterval(() => {
      const renewed = records.update(record.id, (draft) => {
        const operation = operationOf(draft, operationId);
        if (this.#inHand.has(operationId) && operation.dueAt) operation.dueAt = this.now() + LEASE;
      });
      void this.background.run('renewing a lease', renewed);
    }, LEASE_RENEWAL);
    this.#inHand.add(operationId);
    try {
      return await this.background.track(this.#round(records, record, operationId));
    } catch (err) {
      this.log.error(
        { ...records.logFields(record), operationId, err },
        'could not record an outcome; recovery will',
      );
      return record;
    } finally {
      clearInterval(renewal);
      this.#inHand.delete(operationId);
    }
  }

  /** Leases an operation whose next step is due, unless another process does so first, and runs it. */
  async resume<R extends StoredRecord>(
    records: Records<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    if (this.#inHand.has(operationId)) return record;
    const lease = await records.attempt(record, (draft) => {
      const operation = operationOf(draft, operationId);
      const now = this.now();
      if (operation.dueAt === undefined || operation.dueAt > now) return;
      closeResendWindow(operation, now);
      if (operation.call) operation.sends += 1;
      operation.dueAt = now + LEASE;
    });
    return lease.changed ? this.run(records, lease.record, operationId) : lease.record;
  }

  /** Asks the gateway what became of an operation. This moves no money, so it needs no lease. */
  async inquire(operation: Operation, logFields: object): Promise<InquiredTransaction | undefined> {
    const { pnref, customerReference } = operation;
    const query = pnref ? { pnref } : customerReference ? { customerReference } : undefined;
    if (!query) return undefined;
    const answer = await orFault(() => this.gateway.inquire(query));
    this.log.info(
      { ...logFields, operationId: operation.id, call: 'inquiry', ...forLog(answer) },
      'gateway call',
    );
    return answer instanceof Error || answer.outcome !== 'approved'
      ? undefined
      : answer.transaction;
  }

  async #round<R extends StoredRecord>(
    records: Records<R>,
    record: R,
    operationId: string,
  ): Promise<R> {
    const logFields = records.logFields(record);
    const { call, requestId, type } = operationOf(record, operationId);
    if (call && requestId) {
      const answer = await send(this.gateway, call, requestId);
      this.log.info({ ...logFields, operationId, call: type, ...forLog(answer) }, 'gateway call');
      record = await records.update(record, (draft) => {
        const operation = operationOf(draft, operationId);
        recordAnswer(operation, answer);
        if (!needsInquiry(operation)) scheduleFollowUp(operation, this.now());
      });
      if (!needsInquiry(operationOf(record, operationId))) return record;
    }
    const current = operationOf(record, operationId);
    const found = isSettled(current) ? undefined : await this.inquire(current, logFields);
    return records.update(record, (draft) => {
      const operation = operationOf(draft, operationId);
      if (found) recordInquiry(operation, found);
      scheduleFollowUp(operation, this.now());
    });
  }
}
