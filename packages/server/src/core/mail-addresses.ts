import { unescape } from 'node:querystring';

/** Holds nothing that could end an address in a header or a command, or route the mail onward. */
const MAILBOX = /^[\p{L}\p{M}\p{N}.#$&'*+/=?^_`{|}~-]{1,64}@[\p{L}\p{M}\p{N}.-]{1,253}$/u;

/** Whether `text` is exactly one e-mail address. */
export function isMailbox(text: string): boolean {
  return MAILBOX.test(text);
}

export interface Mailbox {
  name: string;
  address: string;
}

/** Reads `shop@example.com` or `The Shop <shop@example.com>`. */
export function readMailbox(text: string): Mailbox | undefined {
  const [, name = '', address = text.trim()] = /^([^<>]*)<([^<>]*)>\s*$/.exec(text) ?? [];
  const bare = name.trim().replace(/^"(.*)"$/, '$1');
  // In "a@example.com, B <b@example.com>", the first address would pass for part of a name.
  return isMailbox(address) && !/@.*[,;]/.test(bare) ? { name: bare, address } : undefined;
}

export interface SmtpServer {
  host: string;
  port: number;
  /** TLS from the first byte, and not after STARTTLS. */
  secure: boolean;
  isLocal: boolean;
  login?: { user: string; pass: string };
}

/** Takes no query, through which nodemailer's options could turn TLS off or log the login. */
export function readSmtpUrl(text: string): SmtpServer | undefined {
  if (!URL.canParse(text)) return undefined;
  const { protocol, username, password, hostname, port, pathname, search, hash } = new URL(text);
  const isWellFormed =
    /^smtps?:$/.test(protocol) &&
    /^([\w.-]+|\[.+\])$/.test(hostname) &&
    port !== '0' &&
    ['', '/'].includes(pathname + search + hash) &&
    Boolean(username) === Boolean(password);
  if (!isWellFormed) return undefined;
  // nodemailer would ask DNS where "localhost" is.
  const host = hostname.replace(/^localhost$/i, '127.0.0.1').replace(/[[\]]/g, '');
  const secure = protocol === 'smtps:' || port === '465';
  return {
    host,
    port: Number(port) || (secure ? 465 : 587),
    secure,
    isLocal: host === '127.0.0.1' || host === '::1',
    login: username ? { user: unescape(username), pass: unescape(password) } : undefined,
  };
}
