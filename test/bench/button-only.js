// The smallest application that takes a payment. Its argument is the server's entry point.
import express from 'express';

const { createPayflowCheckout, settingsFromEnv } = await import(process.argv[2]);

const payflow = await createPayflowCheckout({
  ...settingsFromEnv(),
  priceOrder: () => ({ currency: 'USD', items: [{ name: 'Mug', unitPrice: '12.50' }] }),
});

const server = express()
  .use(payflow.router)
  .listen(0, '127.0.0.1', () =>
    console.error(`Listening on http://127.0.0.1:${server.address().port}`),
  );
