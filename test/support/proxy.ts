import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

const PROXY_PASSWORD = 'p@ss/wörd';

/** An egress proxy with a login, for one test. It reaches only this machine, whatever host is named. */
export async function startProxy() {
  const server = createServer();
  const login = `Basic ${Buffer.from(`shop:${PROXY_PASSWORD}`).toString('base64')}`;
  const sockets = [];
  const proxy = {
    targets: [],
    carried: '',
    tunnel(client, port) {
      const far = connect(port, '127.0.0.1', () => {
        client.write('HTTP/1.1 200 OK\r\n\r\n');
        client.on('data', (chunk) => (proxy.carried += chunk));
        client.pipe(far).pipe(client);
      });
      sockets.push(far.on('error', () => client.destroy()));
    },
  };
  server.on('connect', ({ url, headers }, client) => {
    sockets.push(client.on('error', () => undefined));
    proxy.targets.push(url);
    if (headers['proxy-authorization'] === login) proxy.tunnel(client, url.split(':').at(-1));
    else client.end('HTTP/1.1 407 Who are you\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(close);
  const url = `http://shop:${encodeURIComponent(PROXY_PASSWORD)}@127.0.0.1:${server.address().port}`;
  return Object.assign(proxy, { url, close });
}
