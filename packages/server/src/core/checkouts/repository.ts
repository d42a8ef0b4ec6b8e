import { PayflowCheckoutError, quote } from '../errors.js';
import { Repository } from '../journal/repository.js';
import type { RecordQuery } from '../store/record-query.js';
import type { StoredRow } from '../store/schema.js';
import { paymentOf } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import { emailKey, pnrefKey } from './record/columns.js';
import { wordsIn } from './record/name-words.js';
import { invoiceNumbersFor } from './record/order-number.js';

/**
 * How many checkouts to read for one invoice number. Every attempt to pay a merchant's own number
 * shares it.
 */
const MOST_ATTEMPTS = 200;

/** Counted claims as database format 2 stored them. */
interface Format2Claims {
  units?: { sku: string; quantity: number; stock: number }[];
}

/** The checkouts, which a merchant can also name by their order number. */
export class CheckoutRepository extends Repository<Checkout> {
  override parse(row: Omit<StoredRow, 'version'>): Checkout {
    const checkout: Checkout & Format2Claims = super.parse(row);
    if (!checkout.units) return checkout;
    const { units, ...rest } = checkout;
    // The same keys that migration 008 gave to their counts.
    const countedClaims = units.map(({ sku, quantity, stock: limit }) => ({
      key: `sku:${sku}`,
      quantity,
      limit,
    }));
    return { ...rest, countedClaims };
  }

  /** The checkout that has paid a signed order, or is paying it. */
  async findByClaim(claim: string): Promise<Checkout | undefined> {
    const key = await this.store.readKey(claim);
    return key && this.find(key.record_id);
  }

  override async lookUp(id: string): Promise<Checkout> {
    try {
      return await super.lookUp(id);
    } catch (error) {
      const found = error instanceof PayflowCheckoutError && (await this.#findByNumber(id));
      if (!found) throw error;
      return found;
    }
  }

  /** As `list`, of those that have `text` as their id, order number, reference or e-mail address. */
  async search(text: string, query: RecordQuery): Promise<Checkout[]> {
    return this.#listAny(await this.#exactWays(text, query), query);
  }

  /** As `search`, and also by a PNREF, the start of an e-mail address, or the starts of names. */
  async searchWidely(text: string, query: RecordQuery): Promise<Checkout[]> {
    const nameStarts = wordsIn(text);
    // The index of references tells case apart, so the usual ways to write one are each tried.
    const references = [text.toUpperCase(), text.toLowerCase()].filter(
      (each) => each !== text && (query.reference ?? each) === each,
    );
    const ways = [
      ...(await this.#exactWays(text, query)),
      ...references.map((reference) => ({ reference })),
      { pnref: pnrefKey(text) },
      { emailStart: emailKey(text) },
      ...(nameStarts.length > 0 ? [{ nameStarts }] : []),
    ];
    return this.#listAny(ways, query);
  }

  async #exactWays(text: string, query: RecordQuery): Promise<Partial<RecordQuery>[]> {
    return [
      { id: (await this.findByAlias(text, text.toUpperCase()))?.id ?? text },
      ...invoiceNumbersFor(text).map((invoiceNumber) => ({ invoiceNumber })),
      ...((query.reference ?? text) === text ? [{ reference: text }] : []),
      { email: emailKey(text) },
    ];
  }

  async #listAny(ways: Partial<RecordQuery>[], query: RecordQuery): Promise<Checkout[]> {
    // One query for each index: given them all at once, a database may read the whole table.
    const found = await Promise.all(ways.map((way) => this.list({ ...query, ...way })));
    const byId = new Map(found.flat().map((checkout) => [checkout.id, checkout]));
    return [...byId.values()].sort((a, b) => (a.id < b.id ? 1 : -1)).slice(0, query.limit);
  }

  /** The checkout that paid under this number, or else the latest attempt. */
  async #findByNumber(number: string): Promise<Checkout | undefined> {
    for (const invoiceNumber of invoiceNumbersFor(number)) {
      const all = await this.list({ invoiceNumber, limit: MOST_ATTEMPTS });
      const ours = all.filter(({ origin }) => origin.env === this.store.scope.env);
      const attempts = ours.length > 0 ? ours : all;
      const paid = attempts.filter((each) => (paymentOf(each)?.status ?? 'failed') !== 'failed');
      if (paid.length > 1) {
        const ids = paid.slice(0, 5).map(({ id }) => id);
        throw new PayflowCheckoutError(
          'invalid_request',
          `Several payments have the number ${quote(number)}. Name one: ${ids.join(', ')}`,
        );
      }
      if (attempts.length > 0) return paid[0] ?? attempts[0];
    }
    return undefined;
  }
}
