import { z } from 'zod';
import { pageTextProblems } from './languages.js';
import { LOG_LEVELS } from './log.js';
import { readMailbox, readSmtpUrl } from './mail-addresses.js';
import { ENVIRONMENTS, GATEWAYS } from './merchant-account.js';
import { currencySchema } from './orders/amounts.js';
import { parseOpenAmounts } from './orders/open-amounts.js';
import { INTENTS } from './orders/order.js';
import { PERIODS } from './orders/schedule.js';
import { MIN_SECRET_LENGTH } from './orders/signed-order.js';
import { isTimeZone } from './time-zone.js';
import { PROXY_URL_RULE, isProxyUrl } from './urls.js';

// Each setting takes its own type from code, and text from the environment.

const text = z.string('must be text').regex(/^\P{Cc}*$/u, 'must not hold control characters');

const flag = z.union([z.boolean(), z.stringbool()], 'must be true or false');

function number(least: number, most: number): z.ZodType<number, number | string> {
  const rule = `must be a number from ${least} to ${most}`;
  return z
    .union([z.number(), z.string()], rule)
    .pipe(z.coerce.number<number | string>(rule).min(least, rule).max(most, rule));
}

function wholeNumber(least: number, most: number): z.ZodType<number, number | string> {
  return number(least, most).refine(Number.isInteger, 'must be a whole number');
}

function choice<const T extends readonly string[]>(choices: T): z.ZodEnum<{ [K in T[number]]: K }> {
  return z.enum(choices, `must be one of: ${choices.join(', ')}`);
}

const list = z
  .union([z.array(z.string()).readonly(), z.string()], 'must be a comma-separated list')
  .transform((value) =>
    (typeof value === 'string' ? value.split(',') : value)
      .map((entry) => entry.trim())
      .filter(Boolean),
  );

const webUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL', abort: true });

const baseUrl = webUrl
  .refine(
    (url) => !/[?#]/.test(url) && !new URL(url).username,
    'must have no user name, query or fragment',
  )
  .transform((url) => new URL(url).href.replace(/\/+$/, ''));

const origin = z.string().transform((entry, context) => {
  const url = URL.canParse(entry) ? new URL(entry) : undefined;
  if (
    url &&
    /^https?:$/.test(url.protocol) &&
    url.href === `${url.origin}/` &&
    !entry.includes('*')
  )
    return url.origin;
  context.addIssue(
    `has ${JSON.stringify(entry)}, which is not an origin like https://shop.example`,
  );
  return z.NEVER;
});

const openAmounts = text.transform((setting, context) => {
  try {
    return parseOpenAmounts(setting);
  } catch (error) {
    context.addIssue(`is wrong: ${(error as Error).message}`);
    return z.NEVER;
  }
});

const TIME_ZONE_RULE = 'must name a time zone, like America/Los_Angeles, Europe/Berlin or UTC';

export const timeZoneSchema = z.string(TIME_ZONE_RULE).refine(isTimeZone, TIME_ZONE_RULE);

const color = text
  .regex(/^#?[\da-f]{6}$/i, 'must be six hex digits, like 1a2b3c')
  .transform((hex) => hex.replace('#', ''));

const login = text.max(64, 'must be at most 64 characters');

const secret = text.min(MIN_SECRET_LENGTH, `must be ${MIN_SECRET_LENGTH} characters or more`);

const mailbox = text.refine(
  (value) => readMailbox(value) !== undefined,
  'must be one address, like shop@example.com or The Shop <shop@example.com>',
);

const WEBHOOK_SECRET = /^whsec_(?=.{32})([a-z\d+/]{4})*([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i;

const textsByLanguage = z.record(z.string(), z.record(z.string(), z.string()));

function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

function jsonOrNothing(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export const settingsSchema = z.strictObject({
  /** There is no default, so that nobody goes live, or fails to, by accident. */
  env: choice(ENVIRONMENTS),
  /** Where new checkouts go. A record stays with the gateway that made it. */
  gateway: choice(GATEWAYS).default('payflow'),
  partner: login.optional(),
  vendor: login.optional(),
  /** Defaults to the vendor. */
  user: login.optional(),
  password: text.optional(),
  /** The REST login. */
  clientId: text.regex(/^[^:\s]+$/, 'must hold no colon or space').optional(),
  clientSecret: text.optional(),
  /** The id of the REST app's webhook, by which its messages are verified. */
  paypalWebhookId: text
    .regex(/^[a-z\d]{1,50}$/i, 'must be the id of a webhook, in letters and digits')
    .optional(),
  /** The base URL as buyers reach it, path included: `https://shop.example/payflow`. */
  publicUrl: baseUrl,
  /** The origins of the shop's pages. The origin of `publicUrl` always counts. */
  allowedOrigins: list.pipe(z.array(origin)).default([]),
  /** The path of a CSV, JSON or .xlsx file. */
  catalog: text.optional(),
  /** The path of a file of shipping and tax rates, for orders from the catalogue. */
  rates: text.optional(),
  /** The currency of a catalogue or rates file that names none. */
  currency: text
    .transform((code) => code.trim().toUpperCase())
    .pipe(currencySchema)
    .optional(),
  /** The encoding of a catalogue or rates file, where it cannot be told from the file. */
  catalogEncoding: text
    .refine(isEncoding, 'must name an encoding, like windows-1250 or shift_jis')
    .optional(),
  /** The folder of the downloads that the catalogue's `file` column names. */
  files: text.optional(),
  /** Shown on our pages, and on PayPal's where it takes a name. */
  shopName: text.max(127, 'must be at most 127 characters').optional(),
  /** The shop's days, such as `America/Los_Angeles`. Without it they are UTC's. */
  timeZone: timeZoneSchema.optional(),
  /** Lets a page choose the amount: `USD 1.00-500.00, EUR 1.00-500.00`. */
  openAmounts: openAmounts.default({}),
  /** The periods in which a page may have its amount repeated: `monthly,yearly`. */
  openPeriods: list.pipe(z.array(choice(PERIODS))).default([]),
  /** The intents that a page may ask for. */
  intents: list.pipe(z.array(choice(INTENTS)).min(1, 'must name an intent')).default(['sale']),
  /** Lets a page send signed orders. */
  orderSecret: secret.optional(),
  /** Opens the merchant routes. */
  apiKey: secret.optional(),
  /** Opens the desk. */
  deskPassword: text.min(16, 'must be 16 characters or more').optional(),
  webhookUrl: webUrl.optional(),
  /** Several, with commas, while one is being rotated. Each of them signs. */
  webhookSecret: list
    .refine(
      (secrets) => secrets.length > 0 && secrets.every((each) => WEBHOOK_SECRET.test(each)),
      'must be "whsec_" and then at least 24 random bytes in base64, or several such with commas',
    )
    .optional(),
  /** The mail server, with its login. It turns mail on, together with `mailFrom` and `mailTo`. */
  smtpUrl: text
    .refine(
      (url) => readSmtpUrl(url) !== undefined,
      'must be like smtps://user:password@smtp.example.com or smtp://localhost:25, with the login percent-encoded and nothing after the port',
    )
    .optional(),
  /** The sender of all mail, to whom buyers reply. */
  mailFrom: mailbox.optional(),
  /** Where the merchant's mail goes. */
  mailTo: mailbox.optional(),
  /** The merchant's PayPal e-mail address or id, which a notification must name. */
  receiver: text.optional(),
  gatewayUrl: webUrl.optional(),
  paypalUrl: baseUrl.optional(),
  restUrl: baseUrl.optional(),
  ipnUrl: webUrl.optional(),
  /** An egress proxy for every call to PayPal. It may hold a login. */
  proxyUrl: text.refine(isProxyUrl, PROXY_URL_RULE).optional(),
  timeoutSeconds: number(0.1, 600).default(45),
  /** New checkouts a minute from one address. 0 is for no limit. */
  rateLimit: wholeNumber(0, 1_000_000).default(60),
  /** How many proxies stand before this server, each adding to X-Forwarded-For. */
  trustProxy: wholeNumber(0, 10).default(0),
  /** How many status requests may wait at once. */
  maxWaiting: wholeNumber(1, 1_000_000).default(10_000),
  /** `file:PATH` or `postgres://…`. */
  databaseUrl: text
    .regex(/^(file:.|postgres(ql)?:\/\/)/, 'must start with file: or postgres://')
    .default('file:payflow-checkout.db'),
  /** How long canceled and expired checkouts are kept. 0 keeps them for ever. */
  retentionDays: wholeNumber(0, 36_500).default(30),
  logLevel: choice(LOG_LEVELS).default('info'),

  /** How much of an authorization may be captured. PayPal is said to allow up to 115. */
  captureLimitPercent: wholeNumber(100, 115).default(100),
  /** How a charge names its billing agreement. It depends on the account's processor. */
  chargeBy: choice(['baid', 'origid']).default('baid'),
  /** Pays without Get, and so without the buyer's name and address. */
  skipGet: flag.default(false),
  /** Off for accounts on which PayPal has not enabled line items. */
  lineItems: flag.default(true),
  /** Folds descriptive text to ASCII. */
  ascii: flag.default(false),
  /** Whether PayPal's page asks for an address, hides it, or insists on a confirmed one. */
  shipping: choice(['ask', 'hidden', 'confirmed']).default('ask'),
  /** On REST, prices shipping and tax on PayPal's page, so that its button can say Pay Now. */
  shippingCallback: flag.default(false),
  /** The language of PayPal's page when the shop's page names none. */
  locale: text
    .regex(/^[a-z]{2}([-_][a-z\d]{2,8})*$/i, 'must be a language like de or pt-BR')
    .optional(),
  /** Your own wording for the pages that the backend shows: `{ en: { paidTitle: 'Thanks!' } }`. */
  pageTexts: z
    .union(
      [z.string().transform(jsonOrNothing).pipe(textsByLanguage), textsByLanguage],
      'must be JSON like {"en":{"paidTitle":"Thanks!"}}',
    )
    .transform((texts, context) => {
      for (const problem of pageTextProblems(texts)) context.addIssue(problem);
      return texts;
    })
    .default({}),
  pageStyle: text.max(30, 'must be at most 30 characters').optional(),
  headerImage: webUrl
    .regex(/^https:/, 'must use https')
    .max(127, 'must be at most 127 characters')
    .optional(),
  headerBorderColor: color.optional(),
  headerBackgroundColor: color.optional(),
  pageColor: color.optional(),
});
