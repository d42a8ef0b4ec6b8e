// All that shop/ may use of the core. None of it is public: ../index.ts says what the package exports.
export { identityOfPayment } from './billing/profiles/payments.js';
export type { Profile } from './billing/profiles/profile.js';
export { orderClaimOf } from './checkouts/kind.js';
export type { Limiter } from './checkouts/limits.js';
export { quotePurchase } from './checkouts/quote.js';
export { capturedOf, refundedOf } from './checkouts/record/balances.js';
export type { Checkout, CountedClaim } from './checkouts/record/checkout.js';
export { orderNumberOf } from './checkouts/record/order-number.js';
export type { CheckoutStatus } from './checkouts/record/transitions.js';
export type { Tariff } from './checkouts/shipping.js';
export { viewForBuyer, wasAccepted } from './checkouts/views/buyer.js';
export { viewCheckout, type CheckoutRecord } from './checkouts/views/merchant.js';
export { isPagesReference } from './checkouts/views/page-reference.js';
export { billOf, linesOf } from './checkouts/views/review.js';
export { PayflowCheckoutError, parseInput, quote } from './errors.js';
export { DeliveryRefusal, type Receiver } from './events/outbox.js';
export type { Address } from './gateway/payflow/client/calls/address.js';
export { jsonOf, preferredLanguage, readBytes } from './http/body.js';
export { billRows } from './http/buyer/bill-rows.js';
export type { Selling } from './http/buyer/checkout-routes.js';
export { DeadEndError } from './http/buyer/dead-end.js';
export { orderPage } from './http/buyer/order-page.js';
export { limitByAddress } from './http/buyer/rate-limit.js';
export { resultPage } from './http/buyer/result-page.js';
export type { Report } from './http/merchant/endpoints.js';
export { unguardedMerchantRoutes } from './http/merchant/routes.js';
export { escape, sendPage, type Page } from './http/page.js';
export { isSecret } from './http/secrets.js';
export { readCompressed, sendCompressed } from './http/widget/compressed-file.js';
export { operationOf } from './journal/operation.js';
export { money } from './journal/shared-view.js';
export { languageFor, type Language } from './languages.js';
export type { Log } from './log.js';
export { isMailbox, type Mailbox, type SmtpServer } from './mail-addresses.js';
export type { MerchantApi } from './merchant/api.js';
export { EVENT_TYPES, type PayflowEvent } from './merchant/events.js';
export { pageQuery } from './merchant/paging.js';
export {
  periodQuery,
  readReportPeriod,
  timeZoneQuery,
  type ReportPeriod,
} from './merchant/period.js';
export { formatAmount, isCurrency, type Currency } from './money.js';
export type { Core } from './open.js';
export { FieldError, advice } from './orders/advice.js';
export { agreementSchema, readAgreement, type AgreementTerms } from './orders/agreement-terms.js';
export { currencySchema, readAmount } from './orders/amounts.js';
export { optionTexts } from './orders/option-texts.js';
export {
  checkTotal,
  itemTotalOf,
  orderOf,
  totalOf,
  withShippingOptions,
  type Order,
} from './orders/order.js';
export type { CartLine, NamedOffer, PricedOrder } from './orders/pricing.js';
export { MAX_SHIPPING_OPTIONS } from './orders/shipping-options.js';
export { readSignedOrder } from './orders/signed-order.js';
export {
  CURRENCY_SIGNS,
  decimalMarkIn,
  partsOfAmount,
  readWrittenAmount,
  type DecimalMark,
} from './orders/written-amounts.js';
export { builtFolder, threadFile } from './package-files.js';
export type { Extensions } from './service.js';
export type { MailSettings, Settings } from './settings.js';
export { CountStore } from './store/count-store.js';
export { EventStore } from './store/event-store.js';
export { MovementStore, type QuarterHourTotal } from './store/movement-store.js';
export type { MovementRow } from './store/schema.js';
export { decodeTextFile, unicodeOf } from './text-file.js';
export { Calendar, QUARTER_HOUR } from './time-zone.js';
export { DAY, HOUR, MINUTE, SECOND, isoTime, type Clock } from './time.js';
