import { request } from 'undici';
import { dispatcherFor } from '../egress.js';

/** PayPal waits 30 seconds for our own answer. */
const VERIFY_TIMEOUT_MS = 20_000;

/** Posts a notification back to PayPal, byte for byte. Rejects if PayPal says neither yes nor no. */
export async function verifyIpn(
  url: string,
  body: Uint8Array,
  proxyUrl: string | undefined,
): Promise<boolean> {
  const response = await request(url, {
    dispatcher: dispatcherFor(proxyUrl, VERIFY_TIMEOUT_MS),
    method: 'POST',
    headers: {
      'content-type': 'application/x-www-form-urlencoded',
      'user-agent': 'payflow-checkout',
    },
    body: Buffer.concat([Buffer.from('cmd=_notify-validate&'), body]),
    signal: AbortSignal.timeout(VERIFY_TIMEOUT_MS),
  });
  const word = (await response.body.text()).trim();
  if (response.statusCode === 200 && ['VERIFIED', 'INVALID'].includes(word))
    return word === 'VERIFIED';
  throw new Error(`PayPal answered HTTP ${response.statusCode}, with neither VERIFIED nor INVALID`);
}

function unescape(text: string): Buffer {
  const bytes = text
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1');
}

function decoderFor(charset = 'windows-1252'): (bytes: Buffer) => string {
  try {
    const decoder = new TextDecoder(charset);
    // Streaming, because some Node versions otherwise read Windows-1252 as Latin-1 and lose the "€".
    return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    // Ids and amounts are ASCII, so an unknown charset must not cost us the message.
    return decoderFor();
  }
}

/** Reads a notification: a URL-encoded form, in the charset that it names. Empty fields are left out. */
export function decodeIpn(body: Uint8Array): Record<string, string> {
  const fields = new Map<string, Buffer>();
  for (const pair of Buffer.from(body).toString('latin1').split('&')) {
    const [, name, value] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (name && value && !fields.has(name)) fields.set(name, unescape(value));
  }
  const decode = decoderFor(fields.get('charset')?.toString('latin1'));
  return Object.fromEntries([...fields].map(([name, value]) => [name, decode(value)]));
}
