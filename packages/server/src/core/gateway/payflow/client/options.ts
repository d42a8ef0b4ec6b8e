import { PROXY_URL_RULE, isProxyUrl } from '../../../urls.js';
import { PayflowRequestError } from './errors.js';
import { FieldWriter, WEB_URL, oneOf } from './field-writer.js';

const DEFAULT_URLS = {
  live: {
    gatewayUrl: 'https://payflowpro.paypal.com',
    paypalUrl: 'https://www.paypal.com',
  },
  sandbox: {
    gatewayUrl: 'https://pilot-payflowpro.paypal.com',
    paypalUrl: 'https://www.sandbox.paypal.com',
  },
};

/** Far beyond any sensible wait, and far below where Node's timers overflow. */
const MAX_TIMEOUT_SECONDS = 3600;

export interface PayflowClientOptions {
  /** Picks the default URLs. `live` allows https only. */
  env: 'live' | 'sandbox';
  gatewayUrl?: string | undefined;
  /** The base URL of PayPal's pages. It may have a path. */
  paypalUrl?: string | undefined;
  /** An http or https proxy that tunnels every call. It may hold a login. */
  proxyUrl?: string | undefined;
  partner: string;
  vendor: string;
  /** Defaults to the vendor. */
  user?: string | undefined;
  password: string;
  /** The deadline for each whole attempt. Defaults to 45, as PayPal recommends. */
  timeoutSeconds?: number | undefined;
  /** How often to resend, under the same request id, after a transport fault. Defaults to 2. */
  retries?: number | undefined;
  /** Folds descriptive text to ASCII. */
  ascii?: boolean | undefined;
}

export interface ClientSettings {
  gatewayUrl: URL;
  paypalUrl: URL;
  proxyUrl: string | undefined;
  login: Record<string, string>;
  timeoutSeconds: number;
  retries: number;
  ascii: boolean;
}

export function readSettings(options: PayflowClientOptions): ClientSettings {
  const { proxyUrl, timeoutSeconds = 45, retries = 2, ascii = false } = options;
  oneOf('env', options.env, Object.keys(DEFAULT_URLS));
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
    throw new PayflowRequestError(
      'timeoutSeconds',
      `must be above 0 and at most ${MAX_TIMEOUT_SECONDS}`,
    );
  }
  if (!Number.isInteger(retries) || retries < 0) {
    throw new PayflowRequestError('retries', 'must be a whole number, 0 or more');
  }
  if (proxyUrl && !isProxyUrl(proxyUrl)) throw new PayflowRequestError('proxyUrl', PROXY_URL_RULE);
  return {
    gatewayUrl: readUrl(options, 'gatewayUrl'),
    paypalUrl: readUrl(options, 'paypalUrl'),
    proxyUrl,
    login: readLogin(options),
    timeoutSeconds,
    retries,
    ascii,
  };
}

function readUrl(options: PayflowClientOptions, field: 'gatewayUrl' | 'paypalUrl'): URL {
  const text = options[field] ?? DEFAULT_URLS[options.env][field];
  if (!WEB_URL.accepts(text)) throw new PayflowRequestError(field, `must be ${WEB_URL.expected}`);
  const url = new URL(text);
  if (options.env === 'live' && url.protocol !== 'https:') {
    throw new PayflowRequestError(field, 'must use https when env is "live"');
  }
  if (url.username || url.password) {
    throw new PayflowRequestError(field, 'must not hold a user name or password');
  }
  return url;
}

function readLogin(options: PayflowClientOptions): Record<string, string> {
  const writer = new FieldWriter();
  writer.exact('PARTNER', 'partner', options.partner, { required: true });
  writer.exact('VENDOR', 'vendor', options.vendor, { required: true });
  writer.exact('USER', 'user', options.user || options.vendor);
  writer.exact('PWD', 'password', options.password, { required: true });
  return writer.fields;
}
