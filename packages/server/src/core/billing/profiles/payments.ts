import type { ScheduledPayment } from '../../gateway/gateway.js';
import { LONGEST_DELAY } from '../../gateway/notifications.js';
import { HOUR } from '../../time.js';

// A scheduled payment can be learnt from the gateway's history, from a notification, or from both.
// The two share no id, so they are paired by outcome and time, and each payment counts once.

/**
 * The RESULT to show for a payment that only a notification has reported: 0 is approved, 12
 * declined.
 */
const RESULTS = { succeeded: 0, unknown: 0, failed: 12 };

export interface ProfilePayment extends ScheduledPayment {
  ppref?: string;
  /** The PPREF or the fingerprint of the notification that reported it. */
  reportedAs?: string;
  /** Whether that notification came before the history listed the payment. */
  wasReportedFirst?: boolean;
  /** Whether PayPal said that it would try this failed payment again. */
  willBeRetried?: boolean;
  /** When PayPal said that it had given up on this payment. */
  givenUpAt?: number;
  /** When the history first listed it with this outcome. Null until it does; format 1 kept no time. */
  listedAt?: number | null;
}

type Report = Pick<ProfilePayment, 'status' | 'amount' | 'ppref' | 'willBeRetried'> & {
  reportedAs: string;
};

export const isListed = ({ listedAt }: ProfilePayment): boolean => listedAt !== null;

/** Stays the same when the history gives a reported payment its number. */
export function identityOfPayment({
  wasReportedFirst,
  reportedAs,
  number,
  status,
}: ProfilePayment): string {
  return `${(wasReportedFirst && reportedAs) || number} ${status}`;
}

const lastNumberOf = (payments: ProfilePayment[]): number => payments.at(-1)?.number ?? 0;

/** Returns true if PayPal has already reported a different final status for this payment. */
export function contradictsReport(
  { payments }: { payments: ProfilePayment[] },
  report: Report,
): boolean {
  const known =
    payments.find(({ reportedAs }) => reportedAs === report.reportedAs)?.status ?? 'unknown';
  return known !== 'unknown' && report.status !== 'unknown' && known !== report.status;
}

export function addReportedPayment(
  { payments }: { payments: ProfilePayment[] },
  report: Report,
  now: number,
): void {
  const { status, ppref, reportedAs, willBeRetried } = report;
  const known = payments.find((payment) => payment.reportedAs === reportedAs);
  if (known) {
    // A later notification may change a pending payment, but not a final one.
    if (known.status === 'unknown') Object.assign(known, { status, result: RESULTS[status] });
    return;
  }
  const match = payments.find(
    (payment) =>
      !payment.reportedAs &&
      (payment.status === status || status === 'unknown') &&
      now - (payment.listedAt ?? -Infinity) <= LONGEST_DELAY,
  );
  if (match) Object.assign(match, { ppref, reportedAs, willBeRetried });
  else {
    const number = lastNumberOf(payments) + 1;
    payments.push({
      ...report,
      number,
      result: RESULTS[status],
      wasReportedFirst: true,
      listedAt: null,
    });
  }
}

/** PayPal reports each attempt at a payment that fails, and they are one failure. */
export function addReportedFailure(
  profile: { payments: ProfilePayment[] },
  report: Omit<Report, 'status'>,
  now: number,
): void {
  const latest = profile.payments.at(-1);
  const isStale = report.willBeRetried && now - (latest?.givenUpAt ?? -Infinity) < HOUR;
  if (isStale) return;
  if (latest?.willBeRetried) latest.willBeRetried = report.willBeRetried;
  else addReportedPayment(profile, { ...report, status: 'failed' }, now);
  const failure = profile.payments.findLast(({ status }) => status === 'failed');
  if (failure && !report.willBeRetried) failure.givenUpAt = now;
}

/** The gateway's history, followed by the reported payments that it does not list yet. */
export function withHistory(
  payments: ProfilePayment[],
  history: ScheduledPayment[],
  now: number,
): ProfilePayment[] {
  const unlisted = payments.filter((payment) => !isListed(payment));
  const listed = new Map(payments.filter(isListed).map((payment) => [payment.number, payment]));
  for (const entry of history) {
    const known = listed.get(entry.number);
    if (known?.status === entry.status) {
      listed.set(entry.number, { ...known, ...entry });
      continue;
    }
    const match = unlisted.findIndex(
      ({ status }) => status === entry.status || status === 'unknown',
    );
    const [reported] = match < 0 ? [] : unlisted.splice(match, 1);
    listed.set(entry.number, { ...reported, ...entry, listedAt: now });
  }
  const sorted = [...listed.values()].sort((one, other) => one.number - other.number);
  const last = lastNumberOf(sorted);
  return [
    ...sorted,
    ...unlisted.map((payment, index) => ({ ...payment, number: last + index + 1 })),
  ];
}
