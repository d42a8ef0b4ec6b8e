import type { Request } from 'express';
import { z } from 'zod';
import { PayflowCheckoutError } from '../../errors.js';
import { isForm, jsonOf } from '../body.js';
import { postedFields, type Fields } from './form-encoding.js';
import { valueOf } from './form-fields.js';
import { checkAddress } from './origins.js';

const withLocale = z.object({ locale: z.string() });

/** The request is being refused, so any part of it may be unreadable. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PayflowCheckoutError) return undefined;
    throw error;
  }
}

/**
 * The language of the page that asked for a checkout or a quote and, for a plain form, its fields
 * and the way back to it. Gives nothing for any other request.
 */
export function senderOf(
  request: Request,
  allowedOrigins: string[],
): { locale?: string; pageUrl?: string; fields?: Fields } | undefined {
  if (request.method !== 'POST' || !/^\/checkouts(\/quote)?\/?$/.test(request.path))
    return undefined;
  if (!isForm(request)) return withLocale.safeParse(ifReadable(() => jsonOf(request))).data ?? {};
  const fields = ifReadable(() => postedFields(request)) ?? [];
  const address = valueOf(fields, 'pageUrl') ?? request.headers.referer ?? '';
  return {
    fields,
    locale: valueOf(fields, 'locale'),
    pageUrl: ifReadable(() => checkAddress('pageUrl', address, allowedOrigins)),
  };
}
