import { once } from 'node:events';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** The dumps' stock and downloads refer to these files, so their rows stay as they are. */
export const SHOP_FILES = {
  catalog: join(import.meta.dirname, 'shop/catalog.csv'),
  rates: join(import.meta.dirname, 'shop/rates.csv'),
  files: join(import.meta.dirname, 'shop/files'),
};

/** A mail server that keeps the Message-ID of each mail, and refuses all while it `isDown`. */
export async function startMailbox() {
  const mailbox = { isDown: false, ids: [] };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onConnect: (_, done) =>
      done(mailbox.isDown ? Object.assign(new Error('Try later'), { responseCode: 421 }) : null),
    async onData(stream, _, done) {
      mailbox.ids.push((await simpleParser(stream)).messageId);
      done();
    },
  });
  // A client that hangs up is no fault of the server's.
  server.on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(mailbox, {
    settings: {
      smtpUrl: `smtp://127.0.0.1:${server.server.address().port}`,
      mailFrom: 'shop@shop.example',
      mailTo: 'owner@shop.example',
    },
    close: () => new Promise((resolve) => server.close(resolve)),
  });
}
