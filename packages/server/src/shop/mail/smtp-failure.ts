import type { NodemailerError } from 'nodemailer/lib/errors';
import type { SmtpServer } from '../../core/index.js';

/**
 * `opening` and `server` would have befallen any mail: the first before the exchange began.
 * `address` is a refusal of the recipient for good, and `mail` any other refusal of this one mail.
 */
type Fault = 'opening' | 'server' | 'address' | 'mail';

/** Its message holds neither the login nor the recipient, so it can be logged and stored. */
export class SmtpFailure extends Error {
  constructor(
    message: string,
    readonly fault: Fault,
  ) {
    super(message);
  }
}

const base64 = (text: string): string => Buffer.from(text).toString('base64').replace(/=+$/, '');

/** A server may repeat what it was sent, in the form in which it was sent. */
function hide(words: string, { login }: SmtpServer, recipient?: string): string {
  const plain = login ? [login.user, login.pass, `\0${login.user}\0${login.pass}`] : [];
  const hidden = [...plain, ...plain.map(base64), ...(recipient ? [recipient] : [])];
  if (hidden.length === 0) return words;
  const patterns = hidden
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return words.replace(new RegExp(patterns.join('|'), 'gi'), '***');
}

export function readFailure(error: unknown, server: SmtpServer, recipient?: string): SmtpFailure {
  const {
    code,
    command,
    message,
    timeoutType,
    responseCode = 0,
    response = message,
  } = error as NodemailerError;
  const words = hide(response, server, recipient);
  if (code === 'EAUTH') {
    // Only the codes, because these words are the likeliest to quote a part of the login.
    const codes = /^\d{3}([ -]\d\.\d+\.\d+)?/.exec(response)?.[0] ?? 'no code';
    return new SmtpFailure(
      `The mail server refused the login (${codes}). Check it in PAYFLOW_SMTP_URL`,
      'opening',
    );
  }
  if (code === 'ETLS')
    return new SmtpFailure(`The mail server gave no encrypted connection: ${words}`, 'opening');
  if (code === 'EABORT') return new SmtpFailure('The mail server did not finish in time', 'server');
  if (command === 'MAIL FROM')
    return new SmtpFailure(`The mail server refused PAYFLOW_MAIL_FROM: ${words}`, 'server');
  // A server that is closing, or that wants a login, may say so only once it hears the recipient.
  const isAboutUs =
    [421, 530].includes(responseCode) ||
    /relay(ing)? (access )?(denied|not)|(not|unable to) relay/i.test(response);
  if (command === 'RCPT TO' && !isAboutUs) {
    const fault = responseCode >= 500 ? 'address' : 'mail';
    return new SmtpFailure(`The mail server refused the recipient: ${words}`, fault);
  }
  if (command === 'DATA' && !isAboutUs)
    return new SmtpFailure(`The mail server refused the mail: ${words}`, 'mail');
  const isOpening = code === 'EDNS' || (timeoutType && timeoutType !== 'SOCKET_TIMEOUT');
  return new SmtpFailure(`The mail server failed: ${words}`, isOpening ? 'opening' : 'server');
}
