// The part behind <payflow-price>.

import type { Purchase, PurchaseSource } from '../flow/purchase-source.js';
import { fieldsOf } from '../form/fields.js';
import { review as english } from '../locales/en.json';
import { type Field, formOf } from '../page/form.js';
import type { languageFor as LanguageFor, tagOf as TagOf } from '../page/language.js';
import { keyOf, type Quote, totalOf } from './shown.js';

/** The most that the backend quotes in one request. */
const BATCH = 100;
/** A total waits for a pause in typing, so that each key does not cost a request. */
const TYPING_MS = 200;
const TIMEOUT_MS = 10_000;

/** What the script lends to this part. */
export type Shop = [
  buttons: Set<{ host: PurchaseSource; endpoint: string }>,
  defaults: { endpoint: string },
  languageFor: typeof LanguageFor,
  tagOf: typeof TagOf,
  readPurchase: (source: PurchaseSource, fields: Field[]) => Purchase,
];

interface Price {
  /** The page's own content. */
  own: Node[];
  endpoint?: string;
  key?: string;
  quote?: Quote;
}

const prices = new Map<HTMLElement, Price>();
const known = new WeakMap<HTMLElement, Price>();
let buttons: Shop[0],
  defaults: Shop[1],
  languageFor: Shop[2],
  tagOf: Shop[3],
  readPurchase: Shop[4];
let timer: number | undefined;
/** The purchase that was sent last, and the new amount if its buyer was told of one. */
let last: { key: string; amount?: string } | undefined;

const observer = new MutationObserver(() => refresh());

function endpointOf(element: Element): string {
  const given = element.getAttribute('endpoint')?.replace(/\/$/, '');
  return given || ([...buttons][0] ?? defaults).endpoint;
}

/** What an element prices: one of its SKU, or else what its form's button would buy. */
function bodyOf(element: HTMLElement): Purchase | undefined {
  const sku = element.getAttribute('sku');
  const form = formOf(element);
  const button = [...buttons].find(({ host }) => formOf(host) === form)?.host;
  // A stand-in for a button, with the element's language and form.
  const standIn = Object.assign(element, { fromForm: !sku, items: sku ? [{ sku }] : undefined });
  const source: PurchaseSource = sku ? standIn : (button ?? standIn);
  try {
    // Only the shop knows the order that it will sign.
    return source.orderUrl ? undefined : readPurchase(source, sku ? [] : fieldsOf(source));
  } catch {
    // The page keeps its own text, and a button says what is wrong when it is pressed.
    return undefined;
  }
}

function draw(): void {
  for (const [element, price] of prices) {
    const { quote, own } = price;
    const { texts, money } = languageFor(
      tagOf(element),
      endpointOf(element),
      element.getAttribute('texts'),
      draw,
    );
    // A refusal that names a field means that some are left, but fewer than were asked for.
    const isSoldOut = quote?.error?.code === 'sold_out' && !quote.error.field;
    const amount = (element.getAttribute('sku') && quote?.items?.[0]?.unitPrice) || quote?.amount;
    const text = isSoldOut
      ? (texts.soldOut ?? english.soldOut)
      : quote && amount && money(amount, quote.currency);
    element.toggleAttribute('sold-out', isSoldOut);
    if (text) {
      if (!own.length) own.push(new Text(), ...element.childNodes);
      if (element.textContent !== text) element.textContent = text;
    } else if (own.length) {
      element.replaceChildren(...own.splice(0));
    }
  }
}

async function fetchQuotes(endpoint: string, quotes: Purchase[]): Promise<Quote[]> {
  const request = new AbortController();
  const timeout = setTimeout(() => request.abort(), TIMEOUT_MS);
  try {
    const init = { method: 'POST', body: JSON.stringify({ quotes }), signal: request.signal };
    const response = await fetch(`${endpoint}/checkouts/quote`, init);
    return ((await response.json()) as { quotes?: Quote[] }).quotes ?? [];
  } catch {
    return [];
  } finally {
    clearTimeout(timeout);
  }
}

/** Asks for every price whose purchase has changed, in one request for each backend. */
function askAll(): void {
  const due = new Map<string, [Price, string, Purchase][]>();
  for (const [element, price] of prices) {
    if (!element.isConnected) {
      prices.delete(element);
      continue;
    }
    const endpoint = endpointOf(element);
    const body = bodyOf(element);
    const key = body && keyOf(body);
    if (key === price.key) continue;
    Object.assign(price, { key, endpoint, quote: undefined });
    if (key) due.set(endpoint, [...(due.get(endpoint) ?? []), [price, key, body]]);
  }
  draw();
  for (const [endpoint, list] of due) {
    while (list.length) {
      const batch = list.splice(0, BATCH);
      const bodies = batch.map((each) => each[2]);
      void fetchQuotes(endpoint, bodies).then((quotes) => {
        batch.forEach(([price, key], index) => {
          if (price.key === key) price.quote = quotes[index];
        });
        draw();
      });
    }
  }
}

function refresh(delay = 0): void {
  clearTimeout(timer);
  timer = setTimeout(askAll, delay);
}

function onEdit(): void {
  // A total that the edit has outdated goes at once, before the buyer can press the button.
  for (const [element, price] of prices) {
    const body = price.quote && bodyOf(element);
    if (body && keyOf(body) !== price.key) Object.assign(price, { key: '', quote: undefined });
  }
  draw();
  refresh(TYPING_MS);
}

function onError(event: Event): void {
  const { code, amount } = (event as CustomEvent<{ code: string; amount?: string }>).detail;
  if (code !== 'price_changed' && code !== 'sold_out') return;
  if (last) last.amount = amount;
  for (const price of prices.values()) price.key = '';
  refresh();
}

/** Prices an element that has entered the page. */
export function watchPrice(element: HTMLElement, shop: Shop): void {
  [buttons, defaults, languageFor, tagOf, readPurchase] = shop;
  const price = known.get(element) ?? { own: [] };
  known.set(element, price);
  prices.set(element, price);
  const root = element.getRootNode();
  const attributeFilter = ['sku', 'lang', 'quantity', 'items', 'amount', 'value'];
  observer.observe(root, { attributeFilter, subtree: true });
  for (const type of ['input', 'change', 'reset']) root.addEventListener(type, onEdit);
  addEventListener('payflow-error', onError, true);
  refresh();
}

/** The amount that the page shows for a purchase, if it shows one. */
export function shownAmount(purchase: Purchase, endpoint: string): string | undefined {
  const key = keyOf(purchase);
  // A total that the prices do not add up to, as with a bulk discount, stands once it was told.
  if (last?.key !== key) last = { key };
  const quoteOf = (wanted: string): Quote | undefined =>
    [...prices].find(
      ([element, price]) =>
        element.isConnected && price.key === wanted && price.endpoint === endpoint && price.quote,
    )?.[1].quote;
  return (
    quoteOf(key)?.amount ??
    last.amount ??
    totalOf(purchase, (sku) => quoteOf(keyOf({ items: [{ sku }] })))
  );
}
