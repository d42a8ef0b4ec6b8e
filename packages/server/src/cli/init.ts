import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

function settings(port: number): string {
  const secret = (): string => randomBytes(32).toString('hex');
  return `# This file holds secrets: keep it out of version control.

# "simulator" moves no money. Change to "sandbox" or "live", fill in your Payflow login, and run
# "payflow-checkout doctor". Put a value that holds # in single quotes.
PAYFLOW_ENV=simulator
PAYFLOW_PARTNER=
PAYFLOW_VENDOR=
PAYFLOW_USER=
PAYFLOW_PASSWORD=
# The e-mail address of your PayPal account.
PAYFLOW_RECEIVER=

# Where buyers reach this server. "live" needs https.
PAYFLOW_PUBLIC_URL=http://127.0.0.1:${port}/payflow
PORT=${port}
# Other sites that show the button, such as https://shop.example
PAYFLOW_ALLOWED_ORIGINS=
# How many proxies stand before this server.
PAYFLOW_TRUST_PROXY=0

PAYFLOW_CATALOG=catalog.csv
PAYFLOW_PAGES=public
# Name a new file when you go live, so that trial payments stay apart from real ones.
DATABASE_URL=file:payflow-checkout.db

# Where to tell you of each payment, signed with this secret.
PAYFLOW_WEBHOOK_URL=
PAYFLOW_WEBHOOK_SECRET=whsec_${randomBytes(32).toString('base64')}
# For orders that your shop signs, and for the merchant routes.
PAYFLOW_ORDER_SECRET=${secret()}
PAYFLOW_API_KEY=${secret()}
`;
}

const CATALOG = `sku,name,price,currency,description,tax,shipping,digital
mug,Stoneware mug,12.50,USD,"350 ml, glazed by hand",,,
teapot,Teapot,48.00,USD,Café size,3.96,6.00,
guide,Brewing guide,9.00,USD,PDF download,,,yes
`;

const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>My shop</title>
  <style>
    body { max-width: 24rem; margin: 15vh auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; }
    payflow-checkout { display: block; min-height: 48px; }
  </style>
  <main>
    <h1>Stoneware mug</h1>
    <p>$12.50</p>

    <!-- On another site, give the script's full address. The price comes from catalog.csv. -->
    <script src="/payflow/widget.js" async></script>
    <payflow-checkout sku="mug"></payflow-checkout>
  </main>
</html>
`;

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
export function init(port: number): void {
  const files = {
    '.env': settings(port),
    'catalog.csv': CATALOG,
    'public/index.html': PAGE,
    '.gitignore': '.env\n*.db\n*.db-*\nnode_modules/\n',
  };
  for (const [path, text] of Object.entries(files)) {
    console.log(create(path, text) ? `Wrote ${path}` : `Kept your ${path}`);
  }
  console.log('\nNext, run "npx payflow-checkout serve", and open the address that it prints.');
}
