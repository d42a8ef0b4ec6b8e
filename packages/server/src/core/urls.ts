import { unescape } from 'node:querystring';

/** The value of an authorization header for the login in a URL, if it holds one. */
export function basicLoginOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  // Unlike decodeURIComponent, this takes a lone "%" for itself.
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}

export const PROXY_URL_RULE =
  'must be like http://proxy.example:3128 or https://user:password@proxy.example, with the login percent-encoded';

export function isProxyUrl(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, pathname, search, hash } = new URL(text);
  return /^https?:$/.test(protocol) && pathname + search + hash === '/';
}
