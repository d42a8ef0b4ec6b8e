// The least that a backend could do: the same three calls, with no checks, no log and nothing stored.
import express from 'express';
import { request } from 'undici';
import { serverFor } from '../../packages/server/dist/cli/http-server.js';

const ORDER = 'AMT=12.50&CURRENCY=USD&L_NAME0=Mug&L_COST0=12.50&L_QTY0=1&ITEMAMT=12.50';

async function call(fields) {
  const { body } = await request(process.argv[2], {
    method: 'POST',
    headers: {
      'content-type': 'text/namevalue',
      'x-vps-request-id': crypto.randomUUID().slice(4),
      'x-vps-client-timeout': '45',
    },
    body: `PARTNER=p&VENDOR=v&USER=u&PWD=password&TENDER=P&TRXTYPE=S&${fields}`,
  });
  return new URLSearchParams(await body.text());
}

const app = express()
  .disable('x-powered-by')
  .disable('etag')
  .post('/checkouts', express.json(), async ({ body }, response) => {
    const set = await call(`ACTION=S&${ORDER}&RETURNURL=${body.pageUrl}&CANCELURL=${body.pageUrl}`);
    response.status(201).json({ id: 'none', redirectUrl: `/webscr?token=${set.get('TOKEN')}` });
  })
  .get('/checkouts/:id/return', async ({ query }, response) => {
    const details = await call(`ACTION=G&TOKEN=${query.token}`);
    await call(`ACTION=D&${ORDER}&TOKEN=${query.token}&PAYERID=${details.get('PAYERID')}`);
    response.status(303).set('Location', '/').end();
  });

// All that `serve` does to Express, so that the ratio is fair.
const server = serverFor(app).listen(0, '127.0.0.1', () =>
  console.error(`Listening on http://127.0.0.1:${server.address().port}`),
);
