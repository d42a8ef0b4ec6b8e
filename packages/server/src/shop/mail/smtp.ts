import { domainToASCII } from 'node:url';
import { createTransport } from 'nodemailer';
import {
  MINUTE,
  SECOND,
  type MailSettings,
  type Mailbox,
  type SmtpServer,
} from '../../core/index.js';
import { bodyOf, oneLine, type Letter } from './letter.js';
import { SmtpFailure, readFailure } from './smtp-failure.js';

/** For connecting, and again for the greeting. */
const OPENING_TIMEOUT = 20 * SECOND;

/** A server may scan a mail before it answers, and giving up then would send the mail twice. */
const ANSWER_TIMEOUT = MINUTE;

/** Ends an exchange with a server that answers a byte at a time. */
const MAIL_TIMEOUT = 3 * MINUTE;

/** At shutdown a healthy server gets a moment to finish, which spares the reader a repeat. */
const SHUTDOWN_GRACE = SECOND;

export interface Mail extends Letter {
  /** The same for every attempt, so that a mailbox can tell a repeat. */
  id: string;
  to: Mailbox;
}

function transportTo({
  host,
  port,
  secure,
  isLocal,
  login,
}: SmtpServer): ReturnType<typeof createTransport> {
  return createTransport({
    host,
    port,
    secure,
    auth: login,
    forceAuth: login !== undefined,
    requireTLS: login !== undefined && !isLocal,
    // A relay on this machine seldom has a certificate that can be verified, and needs none.
    ignoreTLS: isLocal,
    dnsTimeout: OPENING_TIMEOUT,
    connectionTimeout: OPENING_TIMEOUT,
    greetingTimeout: OPENING_TIMEOUT,
    socketTimeout: ANSWER_TIMEOUT,
    // A server that never closes its side must not keep the process alive.
    socketCloseTimeout: 0,
  });
}

/** Sends one mail at a time, since providers allow few connections. Rejects with `SmtpFailure`. */
export class Smtp {
  readonly #transport: ReturnType<typeof createTransport>;
  #queue: Promise<unknown> = Promise.resolve();
  #lastFailedOpening?: SmtpFailure;

  constructor(private readonly settings: MailSettings) {
    this.#transport = transportTo(settings.server);
  }

  /** Connects and logs in, and sends nothing. */
  async check(): Promise<void> {
    try {
      await this.#transport.verify();
    } catch (error) {
      throw readFailure(error, this.settings.server);
    }
  }

  send(mail: Mail, stopping: AbortSignal): Promise<void> {
    const known = this.#lastFailedOpening;
    const sending = this.#queue.then(() => {
      // Those that waited behind a failed login or a timeout would each only meet it again.
      if (this.#lastFailedOpening && this.#lastFailedOpening !== known)
        throw this.#lastFailedOpening;
      if (stopping.aborted) throw new SmtpFailure('The shop stopped before sending', 'server');
      return this.#transmit(mail, stopping);
    });
    this.#queue = sending.catch(() => undefined);
    return sending;
  }

  async #transmit(mail: Mail, stopping: AbortSignal): Promise<void> {
    const { from, server } = this.settings;
    const domain = domainToASCII(from.address.replace(/.*@/, ''));
    const abort = new AbortController();
    const timer = setTimeout(() => abort.abort(), MAIL_TIMEOUT);
    const hurry = (): void => void setTimeout(() => abort.abort(), SHUTDOWN_GRACE).unref();
    stopping.addEventListener('abort', hurry);
    try {
      await this.#transport.sendMail({
        from,
        to: mail.to,
        messageId: `<${mail.id}@${domain}>`,
        subject: oneLine(mail.subject),
        text: bodyOf(mail),
        // Keeps out-of-office replies away.
        headers: { 'Auto-Submitted': 'auto-generated' },
        signal: abort.signal,
      });
    } catch (error) {
      const failure = readFailure(error, server, mail.to.address);
      if (failure.fault === 'opening') this.#lastFailedOpening = failure;
      throw failure;
    } finally {
      clearTimeout(timer);
      stopping.removeEventListener('abort', hurry);
    }
  }
}
