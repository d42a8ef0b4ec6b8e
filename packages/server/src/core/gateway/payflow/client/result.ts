import type { AnswerFields, CallFormat } from './call-format.js';
import { readChecks, type Checks } from './checks.js';
import {
  lookUpPaypalCode,
  lookUpResult,
  type RefusalReason,
  type Verdict,
} from './result-codes.js';

/** What every answer tells, whatever its outcome. */
export interface Answer {
  /** Payflow's RESULT. */
  result: number;
  /** The gateway's own words, which are for the merchant and not for the buyer. */
  message: string;
  /** What `result` stands for. */
  meaning: string;
  /** PayPal's five-digit code. On an approval it is only a warning. */
  paypalCode?: number;
  /** Payflow's id of the transaction. */
  pnref?: string;
  /** PayPal's id of the transaction, which its notifications use. */
  ppref?: string;
  /** What PayPal's support asks for. */
  correlationId?: string;
  /** 1: a replay for this request id. 2: a replay for an ORDERID. -1: no check was made. */
  duplicate?: 1 | 2 | -1;
  requestId: string;
  /** Whether an earlier attempt within this call may have reached the gateway. */
  resent: boolean;
  checks: Checks;
  /** The whole answer. It can hold the buyer's details, so keep it out of logs. */
  fields: Record<string, string>;
}

export type Result<Details> = Answer &
  (
    | ({ outcome: 'approved' } & Details)
    | ({ outcome: 'review' } & Partial<Details>)
    | { outcome: 'refused'; reason: RefusalReason }
    | { outcome: 'unknown' }
  );

type Delivery = Pick<Answer, 'requestId' | 'resent'>;

/** Throws if the answer is too incomplete to act on. */
export function readResult<Details>(
  format: Pick<CallFormat<never, Details>, 'read' | 'essential'>,
  fields: Record<string, string>,
  delivery: Delivery,
): Result<Details> {
  const filled = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== ''));
  const answer = { ...readAnswer(filled), ...delivery, fields };
  const verdict = judge(answer);
  if (verdict === 'unknown') return { ...answer, outcome: 'unknown' };
  if (verdict === 'review') return { ...answer, ...format.read(filled), outcome: 'review' };
  if (verdict !== 'approved') return { ...answer, outcome: 'refused', reason: verdict };

  const details = format.read(filled);
  const missing = format.essential.find((key) => details[key] === undefined);
  if (missing) throw new Error(`the approval has no ${missing}`);
  return { ...answer, ...(details as Details), outcome: 'approved' };
}

function readAnswer(fields: AnswerFields): Omit<Answer, keyof Delivery | 'fields'> {
  if (!/^-?\d{1,9}$/.test(fields.RESULT ?? '')) throw new Error('the answer has no RESULT');
  const result = Number(fields.RESULT);
  return {
    result,
    message: fields.RESPMSG ?? '',
    meaning: lookUpResult(result).meaning,
    paypalCode: readPaypalCode(fields),
    pnref: fields.PNREF,
    ppref: fields.PPREF,
    correlationId: fields.CORRELATIONID,
    duplicate: ([1, 2, -1] as const).find((mark) => String(mark) === fields.DUPLICATE),
    checks: readChecks(fields),
  };
}

/** The code opens the message or follows a colon. Digits elsewhere may be a postal code. */
export function readPaypalCode({ RESPMSG = '', HOSTCODE = '' }: AnswerFields): number | undefined {
  const match = /(?:^|:) *(\d{5})(?!\w|\.\d)/.exec(RESPMSG) ?? /^(\d{5})$/.exec(HOSTCODE);
  return match ? Number(match[1]) : undefined;
}

/**
 * Classifies an answer. In doubt it returns `unknown` and not a refusal, which would invite the
 * buyer to pay again.
 */
export function judge({
  result,
  message,
  paypalCode,
  duplicate,
  resent,
}: Pick<Answer, 'result' | 'message' | 'paypalCode' | 'duplicate' | 'resent'>): Verdict {
  const { verdict } = lookUpResult(result);
  if (verdict === 'approved' || verdict === 'review' || verdict === 'unknown') return verdict;
  // With no duplicate check, this refusal says nothing of what the earlier attempt did.
  if (resent && duplicate === -1) return 'unknown';
  const paypalVerdict = paypalCode === undefined ? undefined : lookUpPaypalCode(paypalCode);
  if (paypalVerdict) return paypalVerdict;
  if (/invalid token/i.test(message)) return 'token_expired';
  // 1000 covers declines and timeouts alike, and only PayPal's code tells them apart.
  if (result === 1000 && (paypalCode === undefined || /time(d )?out/i.test(message)))
    return 'unknown';
  return verdict;
}
