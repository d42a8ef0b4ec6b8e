import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { PayflowCheckoutError } from '../core/errors.js';
import { parseJson } from '../core/http/body.js';
import { signOrder, type SignedOrderInput } from '../core/orders/signed-order.js';
import { decodeTextFile } from '../core/text-file.js';
import { SECOND } from '../core/time.js';
import { readEnvironment } from './environment.js';
import { EXIT } from './exit-codes.js';
import { plain } from './terminal.js';

/** Prints the signed form of the order in a JSON file, or on standard input. */
export async function sign(file: string | undefined, expiresIn?: number): Promise<void> {
  const secret = readEnvironment().PAYFLOW_ORDER_SECRET ?? '';
  if (!file && process.stdin.isTTY)
    throw new Error('Name a JSON file that holds the order, or pipe one in');
  const text = decodeTextFile(
    await (file && file !== '-' ? readFile(file) : buffer(process.stdin)),
  );
  try {
    const order = { ...(parseJson(text, 'The order') as SignedOrderInput) };
    if (expiresIn) order.exp = Math.floor(Date.now() / SECOND) + expiresIn;
    console.log(await signOrder(order, secret));
  } catch (error) {
    if (!(error instanceof PayflowCheckoutError)) throw error;
    console.error(plain(error.message));
    process.exitCode = EXIT.badRequest;
  }
}
