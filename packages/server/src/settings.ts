import type { z } from 'zod';
import { SIMULATOR_CREDENTIALS } from '#simulator/credentials';
import { settingsSchema } from './settings-schema.js';

const IPN_URLS = {
  live: 'https://ipnpb.paypal.com/cgi-bin/webscr',
  sandbox: 'https://ipnpb.sandbox.paypal.com/cgi-bin/webscr',
};

/** The settings as a merchant gives them. */
export type SettingsInput = z.input<typeof settingsSchema>;

type Name = keyof SettingsInput;

export type Settings = z.output<typeof settingsSchema> & {
  partner: string;
  vendor: string;
  password: string;
  ipnUrl: string;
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
  if (input.env !== 'simulator') {
    for (const name of ['partner', 'vendor', 'password'] as const) {
      if (!input[name]) problems.push([name, 'is missing (only the simulator needs none)']);
    }
  }
  if (input.env === 'live') {
    for (const name of [
      'publicUrl',
      'allowedOrigins',
      'gatewayUrl',
      'paypalUrl',
      'ipnUrl',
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
  return problems;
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
  const result = settingsSchema.safeParse(input);
  const problems = [
    ...(result.error?.issues.map((issue) => describe(issue, input)) ?? []),
    ...crossProblems(input).map(([name, problem]) => named(name, problem)),
  ];
  if (!result.success || problems.length > 0) throw new SettingsError(problems);

  const settings = result.data;
  const allowedOrigins = [new URL(settings.publicUrl).origin, ...settings.allowedOrigins];
  // Outside the simulator the three are present by now, so its defaults never reach PayPal.
  const {
    partner = SIMULATOR_CREDENTIALS.partner,
    vendor = SIMULATOR_CREDENTIALS.vendor,
    password = SIMULATOR_CREDENTIALS.password,
  } = settings;
  const user = settings.user ?? settings.vendor ?? SIMULATOR_CREDENTIALS.user;
  const common = { ...settings, allowedOrigins, partner, vendor, user, password };
  if (settings.env !== 'simulator') {
    return { ...common, ipnUrl: settings.ipnUrl ?? IPN_URLS[settings.env], hostsSimulator: false };
  }
  // No address defaults to one of PayPal's here.
  const gatewayUrl = settings.gatewayUrl ?? `${settings.publicUrl}/simulator/`;
  const paypalUrl = settings.paypalUrl ?? gatewayUrl.replace(/\/(transaction)?$/, '');
  const ipnUrl = settings.ipnUrl ?? `${paypalUrl}/cgi-bin/webscr`;
  const hostsSimulator = !settings.gatewayUrl;
  // A call to this very server does not go out.
  const proxyUrl = hostsSimulator ? undefined : settings.proxyUrl;
  return { ...common, gatewayUrl, paypalUrl, ipnUrl, proxyUrl, hostsSimulator };
}
