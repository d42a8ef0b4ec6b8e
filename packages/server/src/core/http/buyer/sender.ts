import type { Request } from 'express';
import { z } from 'zod';
import { PayflowCheckoutError } from '../../errors.js';
import { isForm, jsonOf } from '../body.js';
import { postedFields } from './form-encoding.js';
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

/** The language of the page that asked for a checkout and, for a plain form, the way back to it. */
export function senderOf(
  request: Request,
  allowedOrigins: string[],
): { locale?: string; pageUrl?: string } {
  if (request.method !== 'POST' || !/^\/checkouts\/?$/.test(request.path)) return {};
  if (!isForm(request)) return withLocale.safeParse(ifReadable(() => jsonOf(request))).data ?? {};
  const fields = ifReadable(() => postedFields(request)) ?? [];
  const address = valueOf(fields, 'pageUrl') ?? request.headers.referer ?? '';
  return {
    locale: valueOf(fields, 'locale'),
    pageUrl: ifReadable(() => checkAddress('pageUrl', address, allowedOrigins)),
  };
}
