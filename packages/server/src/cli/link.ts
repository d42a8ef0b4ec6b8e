import { PayflowCheckoutError, parseInput } from '../core/errors.js';
import { createLog } from '../core/log.js';
import { currencySchema, readPositiveAmount } from '../core/orders/amounts.js';
import { signOrder } from '../core/orders/signed-order.js';
import { parseSettings, settingsFromEnv, type Settings } from '../core/settings.js';
import { DAY, SECOND } from '../core/time.js';
import { priceCart } from '../shop/catalog/catalog.js';
import { payLinkTo } from '../shop/links/pay-link.js';
import { openSheets } from '../shop/sheets/live-sheets.js';
import { readEnvironment } from './environment.js';
import { EXIT } from './exit-codes.js';
import { plain } from './terminal.js';

export interface LinkOptions {
  sku?: string;
  amount?: string;
  currency?: string;
  reference?: string;
  description?: string;
  expiresIn?: number;
}

/** The usual term of an invoice. */
const DEFAULT_LIFE_SECONDS = (30 * DAY) / SECOND;

const lacks = (message: string): PayflowCheckoutError =>
  new PayflowCheckoutError('invalid_request', message);

async function itemLink(sku: string, settings: Settings): Promise<string> {
  // With no catalogue, only the application's `priceOrder` knows the SKUs, so there is no check.
  if (settings.catalog) {
    const { catalog } = await openSheets(settings, createLog('silent'));
    priceCart(catalog, [{ sku, quantity: 1 }]);
  }
  return payLinkTo(settings.publicUrl, { sku });
}

async function invoiceLink(options: LinkOptions, settings: Settings): Promise<string> {
  const { amount, reference, description, expiresIn = DEFAULT_LIFE_SECONDS } = options;
  const code = options.currency?.toUpperCase() ?? settings.currency;
  if (amount === undefined) throw lacks('Give --sku for an item, or --amount for an invoice');
  if (!code) throw lacks('Give --currency, such as USD, or set PAYFLOW_CURRENCY');
  if (!reference?.trim())
    throw lacks('Give --reference, such as your invoice number: by it the link is paid only once');
  const currency = parseInput(currencySchema, code);
  readPositiveAmount('--amount', amount, currency);
  const order = await signOrder(
    {
      reference,
      currency,
      items: [{ name: description?.trim() || reference, unitPrice: amount }],
      // Nothing is shipped, so PayPal asks for no address.
      digital: true,
      exp: Math.floor(Date.now() / SECOND) + expiresIn,
    },
    settings.orderSecret ?? '',
  );
  return payLinkTo(settings.publicUrl, { order });
}

/** Prints the address of a pay page. It needs no running server, and stores nothing. */
export async function link(options: LinkOptions): Promise<void> {
  const settings = parseSettings(settingsFromEnv(readEnvironment()));
  try {
    console.log(
      await (options.sku ? itemLink(options.sku, settings) : invoiceLink(options, settings)),
    );
  } catch (error) {
    if (!(error instanceof PayflowCheckoutError)) throw error;
    console.error(plain(error.message));
    process.exitCode = EXIT.badRequest;
  }
}
