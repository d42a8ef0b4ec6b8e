/** A transaction that the gateway accepted. */
export interface LedgerEntry {
  type: 'sale' | 'authorization' | 'order';
  /** `open` is an authorization or an order with nothing captured; `pending` is an eCheck. */
  status: 'completed' | 'pending' | 'open';
  amount: string;
  currency: string;
  pnref: string;
  ppref: string;
  token?: string;
  custom?: string;
  invoiceNumber?: string;
  requestId: string;
}

export class Ledger {
  readonly #byPnref = new Map<string, LedgerEntry>();
  readonly #invoiceNumbers = new Set<string>();

  record(entry: LedgerEntry): void {
    this.#byPnref.set(entry.pnref, entry);
    if (entry.invoiceNumber) this.#invoiceNumbers.add(entry.invoiceNumber);
  }

  hasInvoice(invoiceNumber: string): boolean {
    return this.#invoiceNumbers.has(invoiceNumber);
  }

  list(): LedgerEntry[] {
    return Array.from(this.#byPnref.values(), (entry) => ({ ...entry }));
  }
}
