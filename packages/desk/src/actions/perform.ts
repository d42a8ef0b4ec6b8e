import { resourceOf, type AnyRecord, type Outcome, type ShopRecord } from '../api/records.js';
import { get, isStale, messageOf, pathOf, post } from '../api/requests.js';
import { amountLike, hundredthsOf } from '../rules/amounts.js';
import { money } from '../words/formats.js';
import { changesBetween } from '../words/history.js';
import {
  noticeOf,
  stopped,
  withRest,
  type Action,
  type Notice,
  type Part,
  type Values,
} from './action.js';
import { send, type Delivery } from './sending.js';
import { unansweredOn } from './unanswered.js';

/** Sends each part under a key of its own, and stops at the first that PayPal has not accepted. */
async function sendParts(action: Action, body: object, parts: Part[]): Promise<Notice> {
  const { verb, record } = action;
  const sum = (some: Part[]): string => {
    const total = some.reduce((all, { amount }) => all + hundredthsOf(amount), 0);
    return money(amountLike(some[0]?.amount ?? '', total), record.currency);
  };
  const notices: Notice[] = [];
  let ifVersion = record.version;
  for (const [index, part] of parts.entries()) {
    const later = parts.slice(index + 1);
    const rest = later.length > 0 ? `The other ${sum(later)} was not sent.` : undefined;
    const partBody = { ...body, ...part.fields, amount: part.amount, ifVersion };
    const { notice, version } = await send(action, partBody, `${verb} ${sum([part])}`, rest).catch(
      (error: unknown): Delivery => {
        if (index === 0) throw error;
        const cause = isStale(error) ? 'The order changed meanwhile.' : messageOf(error);
        return { notice: { tone: 'bad', text: `${sum([part])} was refused. ${cause}` } };
      },
    );
    notices.push(version === undefined ? withRest(notice, rest) : notice);
    if (version === undefined) break;
    ifVersion = version;
  }
  return {
    tone: notices.findLast(({ tone }) => tone !== 'good')?.tone ?? 'good',
    text: notices.map(({ text }) => text).join(' '),
  };
}

async function submit(action: Action, values: Values, label: string): Promise<Notice> {
  const { record, path, amount, done, split } = action;
  const body = { ...(action.body?.(values) ?? values), ifVersion: record.version };
  if (!amount) return noticeOf(await post<Outcome<AnyRecord>>(path, body), done);
  const changes = (await action.otherChanges?.()) ?? [];
  if (changes.length > 0) return stopped(label, changes);
  if (unansweredOn(record.id))
    return {
      tone: 'warn',
      text: 'Nothing was sent, because an earlier request has no outcome yet.',
    };
  if (split && values.amount) return sendParts(action, body, split(values.amount));
  return (await send(action, body, label)).notice;
}

/** Carries out a confirmed action. Throws only if the server refused it. */
export async function perform(action: Action, values: Values, label: string): Promise<Notice> {
  try {
    return await submit(action, values, label);
  } catch (error) {
    if (!isStale(error)) throw error;
    const { record } = action;
    const latest = await get<ShopRecord>(pathOf(resourceOf(record), record.id)).catch(() => record);
    return stopped(label, changesBetween(record, latest));
  }
}
