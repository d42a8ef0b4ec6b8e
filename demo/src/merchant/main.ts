import { html, render, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { showExchanges } from '../exchange-log.js';
import { find } from '../find.js';
import { post, readBooks, type Books } from './api.js';
import { agreementCard, paymentCard } from './cards.js';
import { messageOf, type Message } from './wording.js';

const refreshMilliseconds = 2000;
const noAnswer: Message = {
  tone: 'bad',
  text: 'No answer came. Send the same again: it cannot move the money twice.',
};

/** What the last action on each record came to. */
const messages = new Map<string, Message>();
const busy = new Set<string>();
let books: Books | undefined;
let latestRead: Promise<Books> | undefined;

function drawList<R extends { id: string }>(
  selector: string,
  records: R[],
  card: (record: R, message?: Message) => TemplateResult,
  whenEmpty: string,
): void {
  const cards = repeat(
    records,
    ({ id }) => id,
    (record) => card(record, messages.get(record.id)),
  );
  render(
    records.length > 0 ? cards : html`<p class="empty">${whenEmpty}</p>`,
    find(selector, HTMLElement),
  );
}

function draw(): void {
  if (!books) return;
  drawList(
    '#agreements',
    books.agreements,
    agreementCard,
    'None yet. Join the cup club in the shop.',
  );
  drawList('#payments', books.checkouts, paymentCard, 'None yet. Buy something in the shop.');
}

async function refresh(): Promise<void> {
  const read = (latestRead = readBooks());
  let trouble = '';
  try {
    const fresh = await read;
    // A slow read must not bring back the balances from before an action.
    if (read === latestRead) books = fresh;
  } catch (error) {
    trouble = `The payments cannot be read. Is the demo still running? (${(error as Error).message})`;
  }
  render(trouble, find('#trouble', HTMLElement));
  draw();
}

function fieldsOf(form: HTMLFormElement): Record<string, string> {
  const fields = [...new FormData(form)].map(
    ([name, value]) => [name, (value as string).trim()] as const,
  );
  return Object.fromEntries(fields.filter(([, value]) => value !== ''));
}

async function submit(form: HTMLFormElement): Promise<void> {
  const card = form.closest('article');
  if (!card || busy.has(card.id)) return;
  busy.add(card.id);
  messages.set(card.id, { tone: 'plain', text: 'Sending…' });
  draw();

  const message = await post(form.dataset.action ?? '', fieldsOf(form)).then(
    messageOf,
    () => noAnswer,
  );
  await refresh();
  messages.set(card.id, message);
  busy.delete(card.id);
  draw();
  if (message.tone !== 'good') return;
  form.reset();
  // Focus leaves a form that has done its work: with its amount cleared, one more Enter would move all.
  if (document.activeElement === document.body || form.matches(':focus-within')) card.focus();
}

async function keepFresh(): Promise<void> {
  for (;;) {
    if (busy.size === 0) await refresh();
    await new Promise((resolve) => setTimeout(resolve, refreshMilliseconds));
  }
}

document.addEventListener('submit', (event) => {
  event.preventDefault();
  void submit(event.target as HTMLFormElement);
});
// The simulator can answer between the two halves of a double click.
document.addEventListener('click', (event) => {
  if (event.detail > 1 && event.target instanceof HTMLButtonElement) event.preventDefault();
});
void keepFresh();
void showExchanges();
