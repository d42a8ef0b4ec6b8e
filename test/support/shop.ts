import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * A merchant's site, which answers every path with the page given to `serve()`. It is named
 * `localhost`, so that a backend on 127.0.0.1 is another site as well as another origin.
 */
export async function startShop() {
  let page = { body: '', headers: {} };
  const server = createServer((_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', ...page.headers });
    response.end(`<!doctype html><html lang="en-US"><title>Shop</title>${page.body}</html>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://localhost:${server.address().port}`,
    serve(body, headers = {}) {
      page = { body, headers };
    },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
