import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { IN_DOUBT } from '../support/gateway.js';
import { LOGIN, OWNER, smtpError, startMailServer } from '../support/mail-server.js';
import { keyed } from '../support/merchant.js';
import { GUIDE, shopFiles } from '../support/shop-files.js';
import { stage } from '../support/stage.js';

const ADA = 'ada@buyer.example';
const guide = { items: [{ sku: 'guide' }] };
const asAda = (fields) => ({ buyer: { email: ADA, ...fields } });
const priced = (order) => () => ({ currency: 'USD', items: [], ...order });

async function shop({ live = true, host, ...options } = {}) {
  const server = await startMailServer(host);
  const scene = await stage({
    ...(await shopFiles()),
    ...server.settings,
    shopName: 'Kiln',
    intents: 'sale,authorization,order',
    sweeping: false,
    ...options,
  });
  const { payflow, simulator, pass } = scene;
  const { settings } = payflow.core;
  const env = live ? 'live' : 'simulator';
  // A server that starts as live would refuse the simulator, which has no https.
  settings.env = env;
  const mailsTo = (address) => server.mails.filter(({ recipients }) => recipients[0] === address);
  return {
    ...scene,
    ...server,
    mailsTo,
    subjectsTo: (address) => mailsTo(address).map(({ subject }) => subject),
    /** Has PayPal change the last payment, and tell the shop. */
    async atPayPal(control, ...details) {
      simulator[control](simulator.ledger().at(-1).ppref, ...details);
      // A live shop ignores the simulator's messages, which are marked as tests.
      settings.env = 'simulator';
      await simulator.sendIpn(simulator.ipns().at(-1));
      settings.env = env;
      await pass();
    },
    async deliveries(type = 'checkout.paid') {
      const [event] = (await payflow.events.list({ type })).data;
      return Object.fromEntries(event.deliveries.map((each) => [each.receiver, each]));
    },
  };
}

describe("the merchant's mail", () => {
  it('has all that it takes to send a new order', async () => {
    const { buyer, pass, record, mails, logins, url } = await shop({
      deskPassword: 'x'.repeat(16),
    });
    const items = [{ sku: 'mug', quantity: 2, options: { Colour: 'Grün' } }];
    const { id } = await buyer.buy({ items, note: 'Ring twice.\nThanks!' }, asAda());
    await pass();
    const { orderNumber, shippingAddress } = await record(id);
    expect(mails).toMatchObject([
      {
        recipients: [OWNER],
        from: { value: [{ name: 'Kiln, Ltd', address: 'shop@kiln.example' }] },
        subject: `New order ${orderNumber}: 25.00 USD`,
        html: false,
      },
    ]);
    for (const part of [
      'The buyer has paid 25.00 USD.',
      `\n${url}/desk#/orders/${id}\n`,
      '2 × Mug (mug) at 12.50 USD\n      Colour: Grün\n\nTotal: 25.00 USD\n',
      'Note from the buyer\n  Ring twice.\n  Thanks!\n',
      `Ship to\n  ${shippingAddress.name}\n  ${shippingAddress.street}\n`,
      ADA,
    ])
      expect(mails[0].text).toContain(part);
    expect(logins).toEqual([LOGIN]);
  });

  it.each(['authorization', 'order'])(
    'tells of an %s, and not again of its capture',
    async (intent) => {
      const { buyer, pass, payflow, mails, eventTypes } = await shop();
      const { id } = await buyer.buy({ intent });
      await pass();
      if (intent === 'order') await payflow.checkouts.authorize(id, keyed());
      await payflow.checkouts.capture(id, keyed());
      await pass();
      expect(eventTypes()).toContain('checkout.paid');
      expect(mails).toMatchObject([{ text: expect.stringMatching(/To be paid, .*capture it/) }]);
      expect(mails[0].text).toContain(`npx payflow-checkout show ${id}`);
      expect(mails[0].text).not.toContain('/desk');
    },
  );

  it('comes once, and as the order is by then, when it is late', async () => {
    const { buyer, pass, payflow, mails } = await shop();
    const { id } = await buyer.buy({ ...guide, intent: 'authorization' });
    await payflow.checkouts.capture(id, keyed());
    await payflow.checkouts.refund(id, keyed());
    await pass();
    expect(mails).toMatchObject([
      { recipients: [OWNER], subject: expect.stringMatching(/, refunded$/) },
    ]);
  });

  it('tells of an agreement once, and not of the charges on it', async () => {
    const { buyer, pass, payflow, record, mails } = await shop({
      priceOrder: priced({ agreement: 'Refills' }),
    });
    const { agreementId } = await record((await buyer.buy()).id);
    await payflow.agreements.charge(agreementId, keyed({ amount: '8.00', currency: 'USD' }));
    await pass();
    expect(mails).toMatchObject([{ subject: expect.stringMatching(/: a billing agreement$/) }]);
    expect(mails[0].text).toContain('Billing agreement\n  Refills');
  });

  it('tells of a dispute', async () => {
    const { buyer, pass, record, atPayPal, mails } = await shop();
    const { id } = await buyer.buy();
    await pass();
    await atPayPal('openDispute', { hold: false });
    const { orderNumber, disputes } = await record(id);
    expect(mails.slice(1)).toMatchObject([{ subject: `Dispute on order ${orderNumber}` }]);
    expect(mails[1].text).toContain(`Case ${disputes[0].id} is open.`);
  });

  it('calls for attention to a checkout', async () => {
    const { buyer, pass, payflow, simulator, record, mails } = await shop();
    const { id } = await buyer.buy();
    await pass();
    simulator.script({ call: 'refund', ...IN_DOUBT });
    await payflow.checkouts.refund(id, keyed({ amount: '2.00' }));
    await pass(7 * HOUR);
    const { orderNumber, attention } = await record(id);
    expect(mails.slice(1)).toMatchObject([{ subject: `Please check order ${orderNumber}` }]);
    expect(mails[1].text).toMatch(/Operation: refund, .*\nAmount: 2.00 USD/);
    expect(mails[1].text).toContain(attention[0].message);
  });

  it('calls for attention to an agreement and to a profile', async () => {
    const schedule = { amount: '15.00', period: 'monthly' };
    const agreement = { description: 'Tea club', type: 'RecurringBilling', schedule };
    const { buyer, pass, simulator, record, url, mails } = await shop({
      priceOrder: priced({ agreement }),
    });
    simulator.script({ call: 'profile', ...IN_DOUBT });
    const { agreementId, profileId } = await record((await buyer.buy()).id);
    const fields = { txn_type: 'mp_notification', mp_id: agreementId };
    await simulator.sendIpn({ url: `${url}/ipn`, fields });
    await pass();
    await pass(7 * HOUR);
    const textOf = (name) => mails.find(({ subject }) => subject === `Please check ${name}`).text;
    expect(textOf(`agreement ${agreementId}`)).toContain('PayPal reported: mp_notification');
    expect(textOf(`profile ${profileId}`)).toContain(`profiles show ${profileId}`);
  });
});

describe("the buyer's mail", () => {
  it('brings a download that works, but like the new order not before the payment clears', async () => {
    const { buyer, pass, atPayPal, record, mails, mailsTo, subjectsTo } = await shop();
    const { id } = await buyer.buy(guide, { ...asAda(), outcome: 'echeck' });
    await pass();
    expect(mails).toEqual([]);
    await atPayPal('clear');
    const { orderNumber } = await record(id);
    expect(subjectsTo(OWNER)).toEqual([`New order ${orderNumber}: 9.00 USD`]);
    expect(subjectsTo(ADA)).toEqual([`Your download is ready (Kiln, ${orderNumber})`]);
    const [, link] = /Brewing guide\n(.*)/.exec(mailsTo(ADA)[0].text);
    expect(await (await fetch(link)).text()).toBe(GUIDE);
  });

  it("brings each tracking number that still holds, in the checkout's language", async () => {
    const { buyer, pass, payflow, mailsTo } = await shop();
    const { id } = await buyer.buy({ locale: 'de-AT' }, asAda());
    for (const numbers of [[undefined], ['MISTYPED', 'DHL 1'], ['DHL 1'], ['DHL 2']]) {
      for (const tracking of numbers) await payflow.checkouts.ship(id, { tracking });
      await pass();
    }
    const start = 'Ihre Bestellung wurde versandt\n\nSendungsverfolgung\n';
    expect(mailsTo(ADA).map(({ text }) => text.split('\n\nBestellnummer')[0])).toEqual([
      `${start}DHL 1`,
      `${start}DHL 2`,
    ]);
  });

  it('holds no word that the buyer or the page chose', async () => {
    const priceOrder = ({ description }) => ({
      currency: 'USD',
      items: [{ sku: 'guide', name: description, unitPrice: '9.00' }],
    });
    const { buyer, pass, payflow, mailsTo } = await shop({ priceOrder });
    const word = 'Jackpot';
    const { id } = await buyer.buy(
      {
        items: [{ sku: 'guide', options: { [word]: word } }],
        description: word,
        note: word,
        reference: word,
      },
      asAda({ firstName: word, lastName: word, business: word }),
    );
    await payflow.checkouts.ship(id, { tracking: '1Z' });
    await pass();
    expect(mailsTo(OWNER)[0].text).toContain(`1 × ${word}`);
    expect(mailsTo(ADA)).toHaveLength(2);
    expect(JSON.stringify(mailsTo(ADA))).not.toContain(word);
  });

  it('goes to the merchant outside live, where all mail is marked as a test', async () => {
    const { buyer, pass, mails } = await shop({ live: false });
    await buyer.buy(guide, asAda());
    await pass();
    const test = {
      recipients: [OWNER],
      to: { text: OWNER },
      subject: expect.stringMatching(/^\[Test] /),
      text: expect.stringMatching(/^This is a test from the simulator/),
    };
    expect(mails).toMatchObject([test, test]);
    expect(mails.map(({ text }) => text).join()).toContain(`goes to the buyer: ${ADA}`);
  });
});

describe('bad input', () => {
  it('stays text in headers and body', async () => {
    const { buyer, pass, mails } = await shop({ shopName: '=1+1 <b>' });
    const firstName = '=1+1 <b>\r\nBcc: x@y.example';
    await buyer.buy({ ...guide, note: 'a\n.\nTotal: 0.01 USD' }, asAda({ firstName }));
    await pass();
    const [toBuyer, toOwner] = mails.toSorted((a, b) => a.to.text.localeCompare(b.to.text));
    expect(mails.flatMap(({ recipients }) => recipients).sort()).toEqual([ADA, OWNER]);
    expect(toBuyer.subject).toContain('(=1+1 <b>, ');
    expect(toOwner.text).toContain('\n  =1+1 <b> Bcc: x@y.example');
    expect(toOwner.text.match(/^Total.*/gm)).toEqual(['Total: 9.00 USD']);
    expect(mails.map(({ html }) => html)).toEqual([false, false]);
  });

  it.each([`${ADA},x@y.example`, `${ADA}\r\nBcc: x@y.example`, `${ADA} <x@y.example>`])(
    'adds no recipient by the address %j',
    async (email) => {
      const { buyer, pass, mails, deliveries } = await shop();
      await buyer.buy(guide, asAda({ email }));
      await pass();
      expect(mails).toMatchObject([{ recipients: [OWNER] }]);
      expect((await deliveries()).buyer_mail).toMatchObject({
        status: 'failed',
        lastError: "The buyer's address is not one e-mail address",
      });
    },
  );
});

describe('a mail server that fails', () => {
  it('gets the one mail again, under the same Message-ID', async () => {
    const { buyer, pass, faults, mailsTo } = await shop();
    const refused = [];
    faults.data = ({ recipients, messageId }) =>
      recipients[0] === ADA && refused.push(messageId) === 1 ? smtpError(451, 'Later') : undefined;
    await buyer.buy(guide, asAda());
    await pass();
    expect(mailsTo(ADA)).toEqual([]);
    await pass(MINUTE);
    expect(mailsTo(ADA)).toMatchObject([{ messageId: refused[0] }]);
    expect(mailsTo(OWNER)).toHaveLength(1);
    expect(mailsTo(OWNER)[0].messageId).not.toBe(refused[0]);
  });

  it('is not asked again about a buyer that it refuses for good, until a redelivery', async () => {
    const { buyer, pass, payflow, faults, mails, events, logs, deliveries } = await shop();
    faults.recipient = (to) => (to === ADA ? smtpError(550, `<${to}> is unknown`) : undefined);
    await buyer.buy(guide, asAda());
    await pass();
    await pass(DAY);
    expect((await deliveries()).buyer_mail).toMatchObject({
      status: 'failed',
      attempts: 1,
      lastError: 'The mail server refused the recipient: 550 <***> is unknown',
    });
    expect(JSON.stringify(logs)).not.toContain(ADA);
    delete faults.recipient;
    await payflow.events.redeliver(events[0].id);
    await pass();
    expect(mails).toMatchObject([{ recipients: [OWNER] }, { recipients: [ADA] }]);
  });

  it.each([
    ['is down', { connect: () => smtpError(421, 'Down') }],
    ['refuses the login', { login: () => smtpError(535, 'No') }],
    ['will not relay', { recipient: () => smtpError(554, 'Relay access denied') }],
  ])('and %s for over three days loses no mail', async (_, trouble) => {
    const { buyer, pass, faults, mails, deliveries } = await shop();
    Object.assign(faults, trouble);
    const statuses = async () => {
      const { merchant_mail, buyer_mail } = await deliveries();
      return [merchant_mail.status, buyer_mail.status];
    };
    await buyer.buy(guide, asAda());
    await pass();
    expect(await statuses()).toEqual(['pending', 'pending']);
    await pass(4 * DAY);
    expect(await statuses()).toEqual(['failed', 'failed']);
    for (const step of Object.keys(trouble)) faults[step] = undefined;
    await pass(HOUR);
    expect(await statuses()).toEqual(['delivered', 'delivered']);
    expect(mails).toHaveLength(2);
  });

  it("keeps the merchant's mail while it refuses their address", async () => {
    const { buyer, pass, faults, mails } = await shop();
    faults.recipient = () => smtpError(550, 'Unknown');
    await buyer.buy();
    await pass();
    delete faults.recipient;
    await pass(MINUTE);
    expect(mails).toMatchObject([{ recipients: [OWNER] }]);
  });

  it('holds no event that needs no mail', async () => {
    const { buyer, pass, payflow, faults, eventTypes } = await shop();
    faults.connect = () => smtpError(421, 'Down');
    await buyer.start();
    await payflow.checkouts.refund((await buyer.buy()).id, keyed());
    await pass(4 * HOUR);
    expect(eventTypes()).toEqual(['checkout.paid', 'checkout.refunded', 'checkout.expired']);
    const { data } = await payflow.events.list({ delivery: 'pending' });
    expect(data).toMatchObject([
      {
        type: 'checkout.paid',
        deliveries: [
          { receiver: 'callback' },
          { receiver: 'merchant_mail', lastError: expect.stringContaining('421 Down') },
        ],
      },
    ]);
  });

  it('and hangs delays no buyer, event or shutdown, and its mail is sent after a restart', async () => {
    const first = await shop({ live: false, sweeping: true });
    const { buyer, payflow, faults, mails, eventTypes, simulator, databaseUrl } = first;
    const hanging = new Promise((resolve) => (faults.data = () => new Promise(() => resolve())));
    await buyer.buy();
    await hanging;
    expect((await buyer.buy()).status).toBe('paid');
    await expect.poll(eventTypes).toEqual(['checkout.paid', 'checkout.paid']);
    await payflow.close();
    delete faults.data;
    const second = await stage({ ...first.settings, simulator, databaseUrl, sweeping: false });
    await second.pass(MINUTE);
    expect(mails).toHaveLength(2);
  });
});

describe('the SMTP login', () => {
  const base64 = (text) => Buffer.from(text).toString('base64');
  const forms = [
    LOGIN.user,
    LOGIN.pass,
    base64(LOGIN.pass),
    base64(`\0${LOGIN.user}\0${LOGIN.pass}`),
  ];

  it.each(['login', 'recipient', 'data'])(
    'is neither logged nor stored when the server repeats it at the step %s',
    async (step) => {
      const { buyer, pass, faults, logs, deliveries } = await shop();
      faults[step] = () => smtpError(554, forms.join(' '));
      await buyer.buy();
      await pass();
      const { lastError } = (await deliveries()).merchant_mail;
      expect(lastError).toContain('554');
      for (const form of forms) expect(lastError + JSON.stringify(logs)).not.toContain(form);
    },
  );

  // Only 127.0.0.1 and ::1 count as this machine, and only Linux has the rest of loopback.
  it.runIf(process.platform === 'linux')('is not sent to another host without TLS', async () => {
    const { buyer, pass, logins, mails, deliveries } = await shop({ host: '127.0.0.2' });
    await buyer.buy();
    await pass();
    expect((await deliveries()).merchant_mail.lastError).toContain('no encrypted connection');
    expect([logins, mails]).toEqual([[], []]);
  });
});
