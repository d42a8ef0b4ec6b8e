import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

export const LOGIN = { user: 'postbox-7', pass: 'p#ss/w0rd+' };
export const OWNER = 'owner@kiln.example';

export const smtpError = (responseCode, message) =>
  Object.assign(new Error(message), { responseCode });

/**
 * A real SMTP server that is closed after the test. A function in `faults` (`connect`, `login`,
 * `recipient` or `data`) may return an error to answer with, or a promise to wait for. With a `key` and
 * a `cert` in `tls` it offers STARTTLS, or with `secure` too, speaks only TLS.
 */
export async function startMailServer(host = '127.0.0.1', tls = undefined) {
  const [mails, logins, faults] = [[], [], {}];
  const ask = async (step, detail) => faults[step]?.(detail);
  const server = new SMTPServer({
    ...(tls ?? { disabledCommands: ['STARTTLS'], allowInsecureAuth: true }),
    disableReverseLookup: true,
    closeTimeout: 1,
    onConnect: (_, done) => void ask('connect').then(done),
    async onAuth({ username, password }, _, done) {
      logins.push({ user: username, pass: password });
      done(await ask('login'), { user: username });
    },
    onRcptTo: ({ address }, _, done) => void ask('recipient', address).then(done),
    async onData(stream, { envelope, secure }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const mail = { ...(await simpleParser(stream)), recipients, secure };
      const error = await ask('data', mail);
      if (!error) mails.push(mail);
      done(error);
    },
  });
  // A client that hangs up is no fault of the server's.
  server.on('error', () => undefined);
  await once(server.listen(0, host), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const login = `${LOGIN.user}:${encodeURIComponent(LOGIN.pass)}`;
  return {
    mails,
    logins,
    faults,
    settings: {
      smtpUrl: `${tls?.secure ? 'smtps' : 'smtp'}://${login}@${host}:${server.server.address().port}`,
      mailFrom: 'Kiln, Ltd <shop@kiln.example>',
      mailTo: OWNER,
    },
  };
}
