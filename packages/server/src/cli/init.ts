import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { MerchantAccount } from '../core/merchant-account.js';
import { timeZoneSchema } from '../core/settings-schema.js';
import { readEnvironment } from './environment.js';
import { CATALOG, GUIDE, PAGE, RATES } from './sample-shop.js';

const LOGINS: Record<MerchantAccount['gateway'], string> = {
  payflow: `PAYFLOW_PARTNER=
PAYFLOW_VENDOR=
PAYFLOW_USER=
PAYFLOW_PASSWORD=
# The e-mail address of your PayPal account.
PAYFLOW_RECEIVER=`,
  rest: `PAYFLOW_GATEWAY=rest
# From your app in PayPal's developer dashboard.
PAYFLOW_CLIENT_ID=
PAYFLOW_CLIENT_SECRET=
# "payflow-checkout doctor --register" prints this.
PAYFLOW_PAYPAL_WEBHOOK_ID=`,
};

/** A machine with a faulty TZ reports no zone, or one that the server would refuse. */
function machineTimeZone(): string {
  return timeZoneSchema.catch('UTC').parse(new Intl.DateTimeFormat().resolvedOptions().timeZone);
}

function settings(port: number, gateway: MerchantAccount['gateway'], hasSamples: boolean): string {
  const secret = (): string => randomBytes(32).toString('hex');
  return `# This file holds secrets: keep it out of version control.

# "simulator" moves no money. Change to "sandbox" or "live", fill in your login, and run
# "payflow-checkout doctor". Put a value that holds # in single quotes.
PAYFLOW_ENV=simulator
${LOGINS[gateway]}

# Where buyers reach this server. "live" needs https.
PAYFLOW_PUBLIC_URL=http://127.0.0.1:${port}/payflow
PORT=${port}
# Other sites that show the button, with commas between them, such as https://shop.example
PAYFLOW_ALLOWED_ORIGINS=http://localhost:${port}
# How many proxies stand before this server.
PAYFLOW_TRUST_PROXY=0

PAYFLOW_CATALOG=catalog.csv
# Shipping and tax for the catalogue's goods. Leave it empty to add none.
PAYFLOW_RATES=${hasSamples ? 'rates.csv' : ''}
# The folder of the downloads that the catalogue's "file" column names.
PAYFLOW_FILES=${hasSamples ? 'files' : ''}
# Shown on pay links and receipts.
PAYFLOW_SHOP_NAME=${hasSamples ? 'My shop' : ''}
# Where your days begin and end, in the takings, the export, receipts and mail.
PAYFLOW_TIME_ZONE=${machineTimeZone()}
PAYFLOW_PAGES=public
# Signs you in to the order desk, at /desk under PAYFLOW_PUBLIC_URL. Leave it empty for no desk.
PAYFLOW_DESK_PASSWORD=${randomBytes(16).toString('hex')}
# Name a new file when you go live, so that trial payments stay apart from real ones.
DATABASE_URL=file:payflow-checkout.db

# To hear of each order by mail, fill in all three. The first is like smtps://user:password@smtp.example.com
PAYFLOW_SMTP_URL=
PAYFLOW_MAIL_FROM=
PAYFLOW_MAIL_TO=

# Where to tell your own code of each payment, signed with this secret.
PAYFLOW_WEBHOOK_URL=
PAYFLOW_WEBHOOK_SECRET=whsec_${randomBytes(32).toString('base64')}
# For orders that your shop signs, and for the merchant routes.
PAYFLOW_ORDER_SECRET=${secret()}
PAYFLOW_API_KEY=${secret()}
`;
}

/** The secrets, and the buyers' names and addresses. */
const PRIVATE_FILES = ['.env', '*.db', '*.db-*'];

/** What the sample page cannot sell without. */
const ESSENTIAL_SETTING = /^(PAYFLOW_(?:ENV|GATEWAY|PUBLIC_URL|CATALOG|RATES|FILES|PAGES))=.+/gm;

/** Prints what to add to an existing .gitignore or .env, since `init` never edits them. */
function adviseOnKept(dotEnv: string): void {
  const ignored = readFileSync('.gitignore', 'utf8').split(/\s+/);
  const exposed = PRIVATE_FILES.filter((pattern) => !ignored.includes(pattern));
  if (exposed.length > 0)
    console.log(
      `\nKeep the secrets and the database out of git. Add to .gitignore: ${exposed.join(' ')}`,
    );
  const environment = readEnvironment();
  const missing = [...dotEnv.matchAll(ESSENTIAL_SETTING)].filter(
    ([, name = '']) => !environment[name],
  );
  if (missing.length > 0)
    console.log(
      `\nTo sell on the sample page, add to .env:\n${missing.map(([line]) => line).join('\n')}`,
    );
}

/** Prints the desk's address. It reads the settings, since an existing .env may differ from ours. */
function pointToDesk(): void {
  const { PAYFLOW_PUBLIC_URL: url, PAYFLOW_DESK_PASSWORD: password } = readEnvironment();
  console.log(
    url && password
      ? `Your orders will be at ${url.replace(/\/+$/, '')}/desk. Sign in with PAYFLOW_DESK_PASSWORD from .env.`
      : 'For the order desk, add PAYFLOW_DESK_PASSWORD to .env, with 16 characters or more.',
  );
}

/** Returns false, and leaves it alone, if the file exists. */
function create(path: string, text: string): boolean {
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, text, { flag: 'wx', mode: path === '.env' ? 0o600 : 0o644 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** Sets up the working folder as a shop on the simulator. */
export function init(port: number, gateway: MerchantAccount['gateway']): void {
  if (port === 0) throw new Error('The port goes into PAYFLOW_PUBLIC_URL, so it cannot be 0');
  // Sample rates would change what the user's own goods cost.
  const hasSamples = !existsSync('catalog.csv');
  const files = {
    '.env': settings(port, gateway, hasSamples),
    'catalog.csv': CATALOG,
    ...(hasSamples && { 'rates.csv': RATES, 'files/brewing-guide.txt': GUIDE }),
    'public/index.html': PAGE,
    '.gitignore': [...PRIVATE_FILES, 'node_modules/', ''].join('\n'),
  };
  for (const [path, text] of Object.entries(files)) {
    console.log(create(path, text) ? `Wrote ${path}` : `Kept your ${path}`);
  }
  adviseOnKept(files['.env']);
  console.log('\nNext, run "npx payflow-checkout serve", and open the address that it prints.');
  pointToDesk();
}
