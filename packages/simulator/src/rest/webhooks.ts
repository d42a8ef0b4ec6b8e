import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Fields } from '../fields.js';
import type { Outbox } from '../ipn/outbox.js';
import type { Behaviour } from '../paypal/configuration.js';
import { newPpref } from '../paypal/ids.js';
import { writeJson } from './json.js';

const ALGORITHM = 'SHA256withRSA';
const CERTIFICATE_PATH = '/v1/notifications/certs/CERT-simulator';

interface Webhook {
  id: string;
  url: string;
  event_types: { name: string }[];
}

interface Transmission {
  auth_algo: string;
  cert_url: string;
  transmission_id: string;
  transmission_sig: string;
  transmission_time: string;
  webhook_id: string;
}

interface News {
  type: string;
  resourceType: 'checkout-order' | 'authorization' | 'capture' | 'refund' | 'dispute';
  resource: object;
  /** The API's address, as the order's maker reached it. */
  base: string;
  /** What `ipns()` lists beside the event's id and type. */
  fields: Fields;
}

/** The app's webhooks, and the signing of what is posted to them. */
export class Webhooks {
  readonly #registered: Webhook[] = [];
  readonly #key = randomBytes(32);

  constructor(
    private readonly ownId: string,
    private readonly behaviour: Behaviour,
    private readonly outbox: Outbox,
    private readonly now: () => number,
  ) {}

  list(): Webhook[] {
    const url = this.behaviour.webhookUrl;
    const own = url ? [{ id: this.ownId, url, event_types: [{ name: '*' }] }] : [];
    return [...own, ...this.#registered];
  }

  register(wanted: Omit<Webhook, 'id'>): Webhook {
    const webhook = { id: newPpref(), ...wanted };
    this.#registered.push(webhook);
    return webhook;
  }

  publish({ type, resourceType, resource, base, fields }: News): void {
    const id = `WH-${newPpref()}-${newPpref()}`;
    const time = new Date(this.now()).toISOString();
    const text = writeJson({
      id,
      event_version: '1.0',
      create_time: time,
      resource_type: resourceType,
      ...(resourceType !== 'dispute' && { resource_version: '2.0' }),
      event_type: type,
      summary: `The simulator reports ${type}`,
      resource,
      links: [],
    });
    for (const { id: webhookId, url, event_types: wanted } of this.list()) {
      if (!wanted.some(({ name }) => name === '*' || name === type)) continue;
      const sign = (): Fields => this.#headers(webhookId, base, text);
      this.outbox.publish({
        url,
        text,
        sign,
        fields: { event_id: id, event_type: type, ...fields },
      });
    }
  }

  isGenuine(sent: Transmission, text: string): boolean {
    const { transmission_id: id, transmission_time: time } = sent;
    return (
      sent.auth_algo === ALGORITHM &&
      sent.cert_url.endsWith(CERTIFICATE_PATH) &&
      sent.transmission_sig === this.#signature(id, time, sent.webhook_id, text)
    );
  }

  #headers(webhookId: string, base: string, text: string): Fields {
    const id = randomUUID();
    const time = new Date(this.now()).toISOString().replace(/\.\d+/, '');
    return {
      'content-type': 'application/json',
      'paypal-auth-algo': ALGORITHM,
      'paypal-cert-url': base + CERTIFICATE_PATH,
      'paypal-transmission-id': id,
      'paypal-transmission-time': time,
      'paypal-transmission-sig': this.#signature(id, time, webhookId, text),
    };
  }

  /** Covers what PayPal's does, so only a CRC32 of the body. It is an HMAC: only postback checks it. */
  #signature(id: string, time: string, webhookId: string, text: string): string {
    const signed = [id, time, webhookId, crc32(text)].join('|');
    return createHmac('sha256', this.#key).update(signed).digest('hex');
  }
}
