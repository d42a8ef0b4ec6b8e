import { describe, expect, it } from 'vitest';
import { parseSettings, settingsFromEnv } from './settings.js';

const simulator = { env: 'simulator', publicUrl: 'http://localhost:3000/payflow/' };
const live = {
  env: 'live',
  publicUrl: 'https://shop.example/payflow',
  partner: 'PayPal',
  vendor: 'shop',
  password: 'hunter22',
};

const mail = {
  smtpUrl: 'smtps://shop:hunter22@smtp.example',
  mailFrom: 'Kiln <shop@kiln.example>',
  mailTo: 'owner@kiln.example',
};

function problemsOf(input) {
  try {
    parseSettings(input);
    return [];
  } catch (error) {
    return error.problems;
  }
}

describe('settings', () => {
  it('names everything that is missing at once', () => {
    expect(problemsOf({}).map((problem) => problem.split(' ')[0])).toEqual([
      'PAYFLOW_ENV',
      'PAYFLOW_PUBLIC_URL',
      'PAYFLOW_PARTNER',
      'PAYFLOW_VENDOR',
      'PAYFLOW_PASSWORD',
    ]);
  });

  it('refuses a time zone that does not exist', () => {
    expect(problemsOf({ ...simulator, timeZone: 'America/San_Francisco' })).toEqual([
      expect.stringMatching(/^PAYFLOW_TIME_ZONE .* must name a time zone, like America/),
    ]);
  });

  it('reads the same from the environment as from code', () => {
    const fromEnv = settingsFromEnv({
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: simulator.publicUrl,
      PAYFLOW_ALLOWED_ORIGINS: 'https://a.example/, https://B.example',
      PAYFLOW_SKIP_GET: 'true',
      PAYFLOW_TIMEOUT_SECONDS: '30',
      PAYFLOW_CATALOG: '',
      DATABASE_URL: 'file:shop.db',
    });
    const fromCode = {
      ...simulator,
      allowedOrigins: ['https://a.example', 'https://b.example'],
      skipGet: true,
      timeoutSeconds: 30,
      databaseUrl: 'file:shop.db',
    };
    expect(parseSettings(fromEnv)).toEqual(parseSettings(fromCode));
  });

  it("points nothing at PayPal's hosts under the simulator", () => {
    expect(parseSettings(simulator)).toMatchObject({
      gatewayUrl: 'http://localhost:3000/payflow/simulator/',
      paypalUrl: 'http://localhost:3000/payflow/simulator',
      ipnUrl: 'http://localhost:3000/payflow/simulator/cgi-bin/webscr',
    });
  });

  it.each([
    ['smtps://smtp.example', { port: 465, secure: true, isLocal: false }],
    ['smtp://smtp.example:465', { secure: true }],
    [
      'smtp://a@b.example:p%23%40ss@smtp.example/',
      { port: 587, secure: false, login: { user: 'a@b.example', pass: 'p#@ss' } },
    ],
    ['smtp://localhost:25', { host: '127.0.0.1', port: 25, isLocal: true }],
    ['smtp://[::1]:25', { host: '::1', isLocal: true }],
    ['smtp://localhost.example', { isLocal: false }],
  ])('reads the mail server %s', (smtpUrl, server) => {
    expect(parseSettings({ ...live, ...mail, smtpUrl }).mail.server).toMatchObject(server);
  });

  it.each([
    [{ env: 'production' }, 'PAYFLOW_ENV (env) must be one of: simulator, sandbox, live'],
    [{ publicUrl: 'shop.example' }, 'PAYFLOW_PUBLIC_URL (publicUrl) must be an http or https URL'],
    [{ publicUrl: 'http://shop.example' }, 'must use https when live'],
    [{ gatewayUrl: 'http://127.0.0.1:1' }, 'must use https when live'],
    [{ allowedOrigins: 'https://a.example, http://b.example' }, 'must use https when live'],
    [{ allowedOrigins: '*' }, 'not an origin'],
    [{ allowedOrigins: 'https://shop.example/cart' }, 'not an origin'],
    [{ openAmounts: 'USD 5-1' }, 'must start above zero and rise'],
    [{ openAmounts: 'JPY 1.50-9' }, 'more decimals'],
    [{ timeoutSeconds: 'soon' }, 'must be a number'],
    [{ webhookUrl: 'https://shop.example/hook' }, 'PAYFLOW_WEBHOOK_SECRET'],
    [{ webhookSecret: 'hunter22' }, 'whsec_'],
    [{ databaseUrl: 'mysql://shop:hunter22@db' }, 'file: or postgres://'],
    [{ ...mail, smtpUrl: '' }, 'PAYFLOW_SMTP_URL (smtpUrl) is missing'],
    [{ ...mail, mailFrom: '' }, 'PAYFLOW_MAIL_FROM (mailFrom) is missing'],
    [{ ...mail, mailTo: '' }, 'PAYFLOW_MAIL_TO (mailTo) is missing'],
    [{ ...mail, smtpUrl: 'smtp.example:587' }, 'must be like smtps://'],
    [{ ...mail, smtpUrl: 'https://shop:hunter22@smtp.example' }, 'must be like smtps://'],
    [{ ...mail, smtpUrl: 'smtp://shop:hunter22#@smtp.example' }, 'percent-encoded'],
    [{ ...mail, smtpUrl: 'smtp://hunter22@smtp.example' }, 'must be like smtps://'],
    [{ ...mail, smtpUrl: `${mail.smtpUrl}?ignoreTLS=true` }, 'nothing after the port'],
    [{ ...mail, mailFrom: 'Kiln' }, 'must be one address'],
    [{ ...mail, mailTo: 'a@kiln.example, b@kiln.example' }, 'must be one address'],
    [{ ...mail, mailTo: 'a@kiln.example, B <b@kiln.example>' }, 'must be one address'],
    [{ pasword: 'hunter22' }, 'no setting called pasword'],
  ])('refuses %j, and repeats no secret', (change, cause) => {
    const problems = problemsOf({ ...live, ...change });
    expect(problems).toEqual([expect.stringContaining(cause)]);
    expect(problems[0]).not.toContain('hunter22');
  });
});
