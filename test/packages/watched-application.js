// An application on the built package, which tells its parent what it has loaded and what it repeats.
import { once } from 'node:events';
import { Session } from 'node:inspector';
import express from 'express';

const intervals = [];
const { setInterval } = globalThis;
globalThis.setInterval = (task, interval) => {
  intervals.push(interval);
  return setInterval(task, interval);
};

/** A debugger is told of every script so far when it attaches. */
function loadedScripts() {
  const urls = [];
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
  session.post('Debugger.enable');
  session.disconnect();
  return urls;
}

const { createPayflowCheckout } = await import('payflow-checkout/server');
const settings = JSON.parse(process.argv[2]);
const app = express();
const server = app.listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${server.address().port}/payflow`;
const priceOrder = () => ({ currency: 'USD', items: [{ name: 'Mug', unitPrice: '12.50' }] });
const payflow = await createPayflowCheckout({
  ...settings,
  publicUrl: url,
  ...(!settings.catalog && { priceOrder }),
});
app.use('/payflow', payflow.router);

process.on('message', () => process.send({ scripts: loadedScripts(), intervals }));
process.send({ url });
