import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../core/time.js';
import { plain } from '../terminal.js';
import { report } from './report.js';

const APPROVAL_TIMEOUT = 15 * MINUTE;

export class StepFailed extends Error {}

interface Landing {
  url: string;
  canceled: () => boolean;
  close: () => void;
}

/**
 * Serves the return and cancel pages. A browser on another machine cannot reach them, but polling
 * the gateway still finds the approval.
 */
export async function startLanding(): Promise<Landing> {
  let canceled = false;
  const server = createServer((request, response) => {
    canceled ||= request.url?.startsWith('/cancel') ?? false;
    response.setHeader('Content-Type', 'text/plain').end('Go back to the terminal.');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    canceled: () => canceled,
    close: () => server.close().closeAllConnections(),
  };
}

export async function awaitApproval(
  url: string,
  { canceled }: Landing,
  isApproved: () => Promise<boolean>,
): Promise<void> {
  console.log(`\nOpen this address, and approve 1.00 USD as a test buyer:\n\n  ${plain(url)}\n`);
  const end = Date.now() + APPROVAL_TIMEOUT;
  while (Date.now() < end && !canceled()) {
    if (await isApproved()) return;
    await pause(SECOND);
  }
  report(
    'FAIL',
    'Approval',
    canceled() ? 'it was canceled' : 'none came in 15 minutes',
    'Run this again, and approve the payment.',
  );
  throw new StepFailed();
}
