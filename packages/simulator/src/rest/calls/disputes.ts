import { z } from 'zod';
import type { RestAccount } from '../account.js';
import { DISPUTES, disputeSummary, disputeView } from '../dispute-view.js';
import { link } from '../payment-views.js';
import { notFound, problem } from '../problem.js';
import type { Input, Result } from './call.js';

/** Strict, so that a filter which the simulator lacks is not silently ignored. */
const querySchema = z.strictObject({
  disputed_transaction_id: z
    .string()
    .regex(/^[0-9A-Z_]{1,255}$/)
    .optional(),
  page_size: z.coerce.number().int().min(1).max(50).default(10),
  next_page_token: z.coerce.number().int().nonnegative().default(0),
});

export function getDispute(account: RestAccount, { id }: Input): Result {
  const dispute = account.disputes.get(id);
  if (!dispute) throw notFound('dispute');
  return { status: 200, view: () => disputeView(account, dispute) };
}

export function listDisputes(account: RestAccount, { query, base }: Input): Result {
  const parsed = querySchema.safeParse(query);
  if (!parsed.success) throw problem(400, 'INVALID_PARAMETER_VALUE', z.prettifyError(parsed.error));
  const { disputed_transaction_id: ppref, page_size: size, next_page_token: start } = parsed.data;
  const found = [...account.disputes.values()]
    .filter(({ payment }) => ppref === undefined || payment.entry.ppref === ppref)
    .reverse();
  const end = start + size;
  const items = found.slice(start, end).map((dispute) => disputeSummary(account, dispute));
  const page = (rel: string, token?: number): object => {
    const asked = new URLSearchParams(query);
    if (token) asked.set('next_page_token', String(token));
    return link(rel, `${base}${DISPUTES}?${asked.toString()}`);
  };
  const links = [page('self'), ...(end < found.length ? [page('next', end)] : [])];
  // The specification allows no empty list.
  return { status: 200, view: () => ({ ...(items.length > 0 && { items }), links }) };
}
