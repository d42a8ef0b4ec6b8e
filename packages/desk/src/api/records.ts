// Types only: none of the server's code may reach the browser.
import type { CheckoutRecord, OperationRecord } from '../../../server/src/index.js';
import type { MerchantApi } from '../../../server/src/core/merchant/api.js';

export type {
  AgreementRecord as Agreement,
  ProfileRecord as Profile,
} from '../../../server/src/index.js';
export type { Outcome } from '../../../server/src/core/merchant/action.js';
export type { Page } from '../../../server/src/core/merchant/paging.js';
export type { StockReport } from '../../../server/src/shop/stock/report.js';
export type { Takings } from '../../../server/src/shop/reports/takings.js';

export type Order = CheckoutRecord;
export type Operation = OperationRecord;
export type ShopEvent = Awaited<ReturnType<MerchantApi['events']['get']>>;

/** What orders, agreements and profiles have in common. */
export type AnyRecord = Pick<
  Order,
  'id' | 'env' | 'gateway' | 'currency' | 'attention' | 'operations' | 'createdAt'
>;

export type Resource = 'checkouts' | 'agreements' | 'profiles';

export interface Session extends Pick<Order, 'env' | 'gateway'> {
  shopName?: string;
}

export function isInDoubt({ status }: Operation): boolean {
  return status === 'processing' || status === 'unknown';
}
