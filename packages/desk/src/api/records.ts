// Types only: none of the server's code may reach the browser.
import type {
  AgreementRecord,
  CheckoutRecord,
  OperationRecord,
  ProfileRecord,
} from '../../../server/src/index.js';
import type { MerchantApi } from '../../../server/src/core/merchant/api.js';

export type { Outcome } from '../../../server/src/core/merchant/action.js';
export type { Page } from '../../../server/src/core/merchant/paging.js';
export type { StockReport } from '../../../server/src/shop/stock/report.js';
export type { Takings } from '../../../server/src/shop/reports/takings.js';

/** Only old events lack these amounts. */
export type Order = CheckoutRecord & Record<'keptAmount' | 'reversedAmount', string>;
export type Agreement = AgreementRecord;
export type Profile = ProfileRecord;
export type ShopRecord = Order | Agreement | Profile;
export type Dispute = Order['disputes'][number];
export type Alert = NonNullable<Order['alerts']>[number];
export type Operation = OperationRecord;
export type ShopEvent = Awaited<ReturnType<MerchantApi['events']['get']>>;

/** What orders, agreements and profiles have in common. */
export type AnyRecord = Pick<
  Order,
  'id' | 'env' | 'gateway' | 'currency' | 'attention' | 'operations' | 'createdAt'
>;

export function resourceOf(record: ShopRecord): 'checkouts' | 'agreements' | 'profiles' {
  return 'items' in record ? 'checkouts' : 'payments' in record ? 'profiles' : 'agreements';
}

export interface Session extends Pick<Order, 'env' | 'gateway'> {
  shopName?: string;
  timeZone?: string;
}

export function isInDoubt({ status }: Operation): boolean {
  return status === 'processing' || status === 'unknown';
}

export function isSettled({ status }: Operation): boolean {
  return status === 'succeeded' || status === 'failed';
}
