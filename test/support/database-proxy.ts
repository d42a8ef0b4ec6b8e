import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * A TCP proxy before the PostgreSQL server at `databaseUrl`, whose connections can go silent as in a
 * failover: they stay open, and neither bytes nor a close get across. New connections work.
 */
export async function startDatabaseProxy(databaseUrl) {
  const { hostname, port } = new URL(databaseUrl);
  const links = new Set();
  let trap;

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const database = connect({ host: hostname, port: Number(port || 5432), noDelay: true });
    const link = { client, database, silent: false, dropped: false, unanswered: false };
    links.add(link);
    client.on('data', (bytes) => {
      if (link.silent) return void (link.unanswered = true);
      database.write(bytes);
      if (!trap?.matches(bytes.toString('latin1'))) return;
      link.silent = link.unanswered = true;
      trap.spring();
      trap = undefined;
    });
    database.on('data', (bytes) => link.silent || client.write(bytes));
    client.on('end', () => (link.dropped = true));
    for (const socket of [client, database]) {
      const hangUp = () => {
        if (link.silent) return;
        links.delete(link);
        client.end();
        database.end();
      };
      socket.on('end', hangUp).on('error', hangUp);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = new URL(databaseUrl);
  url.host = `127.0.0.1:${server.address().port}`;
  const held = () => [...links].filter(({ silent, dropped }) => silent && !dropped);

  return {
    url: url.href,
    /** Silences every open connection, and says how many that was. */
    silence() {
      const open = [...links].filter(({ silent }) => !silent);
      for (const link of open) link.silent = true;
      return open.length;
    },
    /** Passes on the next message whose text `matches`, and silences its connection before the answer. */
    silenceAfter: (matches) => new Promise((spring) => (trap = { matches, spring })),
    /** Tells the client that the silent connections are gone, which saves it the wait. */
    cut() {
      for (const { client } of held()) client.end();
    },
    /** How many silent connections the client still holds. */
    held: () => held().length,
    /** On how many of those it waits for an answer. */
    waiting: () => held().filter(({ unanswered }) => unanswered).length,
    close() {
      for (const { client, database } of links) {
        client.destroy();
        database.destroy();
      }
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
