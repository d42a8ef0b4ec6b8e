import type { z } from 'zod';
import { SIMULATOR_CREDENTIALS, SIMULATOR_REST_LOGIN } from '#simulator/credentials';
import { readMailbox, readSmtpUrl, type Mailbox, type SmtpServer } from './mail-addresses.js';
import { settingsSchema } from './settings-schema.js';

const IPN_URLS = {
  live: 'https://ipnpb.paypal.com/cgi-bin/webscr',
  sandbox: 'https://ipnpb.sandbox.paypal.com/cgi-bin/webscr',
};

const REST_URLS = { live: 'https://api-m.paypal.com', sandbox: 'https://api-m.sandbox.paypal.com' };

const LOGINS = {
  payflow: ['partner', 'vendor', 'password'],
  rest: ['clientId', 'clientSecret'],
} as const;

const MAIL = ['smtpUrl', 'mailFrom', 'mailTo'] as const;

export interface MailSettings {
  server: SmtpServer;
  from: Mailbox;
  to: Mailbox;
}

export interface PayflowLogin {
  partner: string;
  vendor: string;
  user: string;
  password: string;
}

export interface RestLogin {
  clientId: string;
  clientSecret: string;
}

/** The settings as a merchant gives them. */
export type SettingsInput = z.input<typeof settingsSchema>;

type Name = keyof SettingsInput;

export type Settings = z.output<typeof settingsSchema> & {
  /** The chosen gateway always has its login. The other has one while older records need it. */
  payflowLogin?: PayflowLogin;
  restLogin?: RestLogin;
  /** Absent while mail is off. */
  mail?: MailSettings;
  ipnUrl: string;
  restUrl: string;
  /** Whether this server runs the simulator itself, under `/simulator`. */
  hostsSimulator: boolean;
};

/** Names every setting at fault, and never repeats a secret. */
export class SettingsError extends Error {
  override name = 'SettingsError';

  constructor(readonly problems: string[]) {
    super(
      `The settings are not usable:\n${problems.map((problem) => `  - ${problem}`).join('\n')}`,
    );
  }
}

export const SETTING_NAMES = Object.keys(settingsSchema.shape) as Name[];

export function variableOf(name: string): string {
  const upper = name.replace(/[A-Z]/g, '_$&').toUpperCase();
  return name === 'databaseUrl' ? upper : `PAYFLOW_${upper}`;
}

/** Picks the settings out of environment variables. `createPayflowCheckout()` checks them. */
export function settingsFromEnv(
  env: Record<string, string | undefined> = process.env,
): SettingsInput {
  const entries = SETTING_NAMES.map((name) => [name, env[variableOf(name)]]);
  return Object.fromEntries(entries.filter(([, value]) => value)) as SettingsInput;
}

/** The rules that span settings. They read the raw input, so that every fault is named at once. */
function crossProblems(input: Partial<Record<Name, unknown>>): [Name, string][] {
  const problems: [Name, string][] = [];
  for (const [gateway, names] of input.env === 'simulator' ? [] : Object.entries(LOGINS)) {
    const isChosen = gateway === (input.gateway ?? 'payflow');
    if (!isChosen && !names.some((name) => input[name])) continue;
    const cause = isChosen ? 'only the simulator needs none' : 'the rest of that login is set';
    for (const name of names) if (!input[name]) problems.push([name, `is missing (${cause})`]);
  }
  if (input.env === 'live') {
    for (const name of [
      'publicUrl',
      'allowedOrigins',
      'gatewayUrl',
      'paypalUrl',
      'ipnUrl',
      'restUrl',
      'webhookUrl',
    ] as const) {
      // A webhook on this machine never crosses a network.
      const isLocal =
        name === 'webhookUrl' &&
        /^http:\/\/([^/\\?#]*@)?(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$)/i.test(
          String(input[name]),
        );
      if (/(^|,)\s*http:/i.test(String(input[name])) && !isLocal)
        problems.push([name, 'must use https when live']);
    }
  }
  if (input.webhookUrl && !input.webhookSecret)
    problems.push(['webhookSecret', 'is missing: webhooks are always signed']);
  for (const name of MAIL.some((each) => input[each]) ? MAIL : [])
    if (!input[name])
      problems.push([name, 'is missing (another of the three mail settings is set)']);
  return problems;
}

function mailOf({
  smtpUrl = '',
  mailFrom = '',
  mailTo = '',
}: z.output<typeof settingsSchema>): MailSettings | undefined {
  const [server, from, to] = [readSmtpUrl(smtpUrl), readMailbox(mailFrom), readMailbox(mailTo)];
  return server && from && to && { server, from, to };
}

function describe(issue: z.core.$ZodIssue, input: Record<string, unknown>): string {
  if (issue.code === 'unrecognized_keys')
    return `There is no setting called ${issue.keys.join(' or ')}`;
  const name = String(issue.path[0]);
  return named(name, input[name] === undefined ? `is missing: it ${issue.message}` : issue.message);
}

function named(name: string, problem: string): string {
  return `${variableOf(name)} (${name}) ${problem}`;
}

export function parseSettings(given: SettingsInput): Settings {
  const input = Object.fromEntries(
    Object.entries<unknown>(given).filter(([, value]) => value !== '' && value !== undefined),
  );
  // Compiling a parser would take longer than the one use that it gets.
  const result = settingsSchema.safeParse(input, { jitless: true });
  const problems = [
    ...(result.error?.issues.map((issue) => describe(issue, input)) ?? []),
    ...crossProblems(input).map(([name, problem]) => named(name, problem)),
  ];
  if (!result.success || problems.length > 0) throw new SettingsError(problems);

  const allowedOrigins = [new URL(result.data.publicUrl).origin, ...result.data.allowedOrigins];
  const settings = { ...result.data, allowedOrigins, mail: mailOf(result.data) };
  const { env } = settings;
  if (env === 'simulator') return forSimulator(settings);
  const { ipnUrl = IPN_URLS[env], restUrl = REST_URLS[env] } = settings;
  return withLogins({ ...settings, ipnUrl, restUrl, hostsSimulator: false });
}

function withLogins(settings: Settings): Settings {
  const { partner, vendor, user = vendor, password, clientId, clientSecret } = settings;
  return {
    ...settings,
    payflowLogin:
      partner && vendor && user && password ? { partner, vendor, user, password } : undefined,
    restLogin: clientId && clientSecret ? { clientId, clientSecret } : undefined,
  };
}

/** Both logins default to the simulator's own, and no address defaults to one of PayPal's. */
function forSimulator(settings: z.output<typeof settingsSchema>): Settings {
  const given = settings.gatewayUrl ?? settings.restUrl;
  const gatewayUrl = given ?? `${settings.publicUrl}/simulator/`;
  const base = gatewayUrl.replace(/\/(transaction)?$/, '');
  const paypalUrl = settings.paypalUrl ?? base;
  const { webhookId, ...restLogin } = SIMULATOR_REST_LOGIN;
  return withLogins({
    ...SIMULATOR_CREDENTIALS,
    ...restLogin,
    paypalWebhookId: webhookId,
    ...settings,
    user: settings.user ?? settings.vendor ?? SIMULATOR_CREDENTIALS.user,
    gatewayUrl,
    paypalUrl,
    ipnUrl: settings.ipnUrl ?? `${paypalUrl}/cgi-bin/webscr`,
    restUrl: settings.restUrl ?? base,
    // A call to this very server does not go out.
    proxyUrl: given ? settings.proxyUrl : undefined,
    hostsSimulator: !given,
  });
}
