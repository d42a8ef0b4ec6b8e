import type {
  AgreementRecord,
  CheckoutRecord,
  OperationRecord,
} from '../../../packages/server/src/index.js';

export type { AgreementRecord, CheckoutRecord, OperationRecord };

export interface Books {
  checkouts: CheckoutRecord[];
  agreements: AgreementRecord[];
}

/** A refusal by the backend has only `error`. A refusal by the gateway has both. */
export interface Answer {
  operation?: OperationRecord;
  error?: { message: string };
}

/** The keys of requests whose outcome is not known: asking again must not move the money twice. */
const keysInDoubt = new Map<string, string>();

export async function readBooks(): Promise<Books> {
  const response = await fetch('/merchant/books');
  const answer = (await response.json()) as Books & Answer;
  if (answer.error) throw new Error(answer.error.message);
  return answer;
}

export async function post(path: string, fields: Record<string, string>): Promise<Answer> {
  const request = JSON.stringify([path, fields]);
  // Not `randomUUID`, which a page served by plain http has only on loopback.
  const key = keysInDoubt.get(request) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  keysInDoubt.set(request, key);
  const response = await fetch(`/merchant/${path}`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'Idempotency-Key': key },
    body: JSON.stringify(fields),
  });
  const answer = (await response.json()) as Answer;
  const isInDoubt = ['processing', 'unknown'].includes(answer.operation?.status ?? '');
  if (response.status < 500 && !isInDoubt) keysInDoubt.delete(request);
  return answer;
}
