import type { Request, RequestHandler } from 'express';
import { z } from 'zod';
import {
  DeadEndError,
  PayflowCheckoutError,
  SECOND,
  languageFor,
  orderClaimOf,
  orderPage,
  parseInput,
  preferredLanguage,
  quotePurchase,
  readSignedOrder,
  sendPage,
  type Checkout,
  type Core,
  type Language,
  type Page,
  type Selling,
} from '../../core/index.js';
import { alreadyPaidPage } from './already-paid-page.js';

/** The link becomes its checkout's `pageUrl`, which has this limit. */
const MAX_LINK_LENGTH = 8192;

/** Other parameters are dropped, such as those that newsletters add. */
const linkSchema = z
  .object({ sku: z.string().min(1).max(255).optional(), order: z.string().optional() })
  .refine(({ sku, order }) => !sku || !order, 'A pay link names a sku or an order, not both');

type PayLink = z.output<typeof linkSchema>;

export function payLinkTo(publicUrl: string, { sku, order = '' }: PayLink): string {
  const address = `${publicUrl}/pay?${String(new URLSearchParams(sku ? { sku } : { order }))}`;
  if (address.length <= MAX_LINK_LENGTH) return address;
  throw new PayflowCheckoutError(
    'invalid_order',
    `A pay link holds at most ${MAX_LINK_LENGTH} characters. Shorten the order`,
  );
}

const codeOf = (error: unknown): string | undefined =>
  error instanceof PayflowCheckoutError ? error.code : undefined;

/** `GET /pay`: shows what a link sells. It stores nothing and calls no gateway, so mail scanners do no harm. */
export function payRoute(core: Core, selling: Selling): RequestHandler {
  const { settings, checkouts, now } = core;

  /**
   * Returns the checkout that has paid a signed order, or is paying it, even after the order
   * expires.
   */
  async function checkoutPaying(token: string): Promise<Checkout | undefined> {
    const readAt = (time: number): ReturnType<typeof readSignedOrder> =>
      readSignedOrder(token, settings.orderSecret, time);
    const order = await readAt(now()).catch(async (error: unknown) => {
      if (codeOf(error) !== 'order_expired') throw error;
      const { decodeJwt } = await import('jose');
      return readAt((Number(decodeJwt(token.trim()).exp) - 1) * SECOND).catch(() => undefined);
    });
    const claim = order && orderClaimOf({ pricedBy: 'signed_order', order });
    return claim ? checkouts.findByClaim(claim) : undefined;
  }

  async function pageFor(
    request: Request,
    locale: string | undefined,
    language: Language,
  ): Promise<Page> {
    const link = parseInput(linkSchema, request.query);
    const { sku, order } = link;
    const checkout = order && (await checkoutPaying(order));
    if (checkout) return alreadyPaidPage(checkout, language);
    const goods = sku ? { items: [{ sku, quantity: 1 }] } : { order };
    const priced = await selling.price({ ...goods, locale }, request);
    const current = await quotePurchase({ ...core, ...selling }, priced);
    const fields = {
      ...link,
      locale,
      pageUrl: payLinkTo(settings.publicUrl, link),
      // Only the review step lets the buyer choose a shipping option.
      userAction: (priced.order.delivery?.options.length ?? 0) > 1 ? 'continue' : undefined,
    };
    // A plain form, since the browsers inside mail apps lose popups.
    return orderPage(current, settings.publicUrl, Object.entries(fields), language);
  }

  return async (request, response) => {
    const locale = preferredLanguage(request) ?? settings.locale;
    const language = languageFor(locale, settings.pageTexts);
    const { text } = language;
    const page = await pageFor(request, locale, language).catch((error: unknown): Page => {
      const code = codeOf(error);
      if (code === 'sold_out')
        return {
          tone: 'neutral',
          title: text('soldOutTitle'),
          paragraphs: [text('chooseAnother')],
        };
      if (code === 'order_expired')
        return { tone: 'neutral', title: text('expiredTitle'), paragraphs: [text('newLink')] };
      if (code === 'unknown_sku' || code === 'invalid_signature')
        throw new DeadEndError(code, 'newLink', (error as Error).message);
      throw error;
    });
    sendPage(response, settings, language, page);
  };
}
