import express, { type Request } from 'express';
import { PayflowCheckoutError } from '../errors.js';

export const MAX_BODY_BYTES = 256 * 1024;

/** Reads the bytes, unless a parser of the host application has read them already. */
export const readBytes = express.raw({ type: () => true, limit: MAX_BODY_BYTES });

export function preferredLanguage(request: Request): string | undefined {
  return request
    .acceptsLanguages()
    .find((tag) => tag !== '*')
    ?.slice(0, 64);
}

export function isForm(request: Request): boolean {
  return Boolean(request.is('application/x-www-form-urlencoded'));
}

function textOf(body: unknown): string | undefined {
  return typeof body === 'string' || Buffer.isBuffer(body) ? body.toString() : undefined;
}

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new PayflowCheckoutError(
      'invalid_json',
      `${name} is not valid JSON: ${(error as Error).message}`,
    );
  }
}

/** JSON under any content type: the widget says `text/plain`, which spares it a CORS preflight. */
export function jsonOf(request: Request): unknown {
  const body: unknown = request.body;
  const text = textOf(body);
  if (text === undefined) return body ?? {};
  return text === '' ? {} : parseJson(text, 'The body');
}

export function formOf(request: Request): Record<string, unknown> {
  const text = textOf(request.body);
  return text === undefined
    ? { ...(request.body as object) }
    : Object.fromEntries(new URLSearchParams(text));
}
