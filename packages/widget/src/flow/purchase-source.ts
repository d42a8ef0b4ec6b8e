export interface CartItem {
  sku: string;
  quantity?: number;
  /** The buyer's choices that change no price, such as `{ Colour: 'Green' }`. */
  options?: Record<string, string>;
}

/** An element with the attributes that say what is bought. */
export interface PurchaseSource extends HTMLElement {
  sku?: string;
  quantity?: number | string;
  items?: CartItem[] | string;
  order?: string;
  orderUrl?: string;
  fromForm?: boolean;
  note?: string;
  period?: string;
  noShipping?: boolean;
  amount?: string;
  currency?: string;
  description?: string;
  intent?: string;
  funding?: string;
  userAction?: string;
  reference?: string;
  email?: string;
  successUrl?: string;
  cancelUrl?: string;
}

/** The body of `POST /checkouts`. */
export type Purchase = Record<string, unknown> & { form?: string };
