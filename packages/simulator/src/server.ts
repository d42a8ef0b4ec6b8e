import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import express from 'express';
import { SIMULATOR_CREDENTIALS, SIMULATOR_REST_LOGIN, type Credentials } from './credentials.js';
import { VERIFY_PATH } from './ipn/routes.js';
import { DEFAULT_RECEIVER } from './paypal/configuration.js';
import { createSimulator, type Simulator, type SimulatorOptions } from './simulator.js';

export interface StartOptions extends SimulatorOptions {
  /** Default: 0, a free port. */
  port?: number;
  /** Default: `127.0.0.1`. The controls ask for no login, so keep it off open networks. */
  host?: string;
}

export interface RunningSimulator extends Simulator {
  url: string;
  /** The settings that point a backend at this simulator. */
  settings: Credentials & {
    env: 'simulator';
    gatewayUrl: string;
    paypalUrl: string;
    ipnUrl: string;
    /** The receiver's e-mail address at the start. `configure()` does not change it here. */
    receiver: string;
  };
  /** The settings that point a backend at this simulator's REST API. */
  restSettings: {
    env: 'simulator';
    gateway: 'rest';
    clientId: string;
    clientSecret: string;
    restUrl: string;
    paypalWebhookId: string;
  };
  /** Stops listening and sending IPNs, and drops open connections. */
  close: () => Promise<void>;
}

export async function startSimulator(options: StartOptions = {}): Promise<RunningSimulator> {
  const { port = 0, host = '127.0.0.1', credentials = SIMULATOR_CREDENTIALS } = options;
  const { clientId, clientSecret, webhookId } = options.restLogin ?? SIMULATOR_REST_LOGIN;
  const simulator = createSimulator(options);
  const server = createServer(express().disable('x-powered-by').use(simulator.handler));
  await once(server.listen(port, host), 'listening');

  const address = server.address() as AddressInfo;
  const url = `http://${isIPv6(host) ? `[${host}]` : host}:${address.port}`;
  return {
    ...simulator,
    url,
    settings: {
      env: 'simulator',
      gatewayUrl: url,
      paypalUrl: url,
      ipnUrl: url + VERIFY_PATH,
      receiver: options.receiver?.email ?? DEFAULT_RECEIVER.email,
      ...credentials,
    },
    restSettings: {
      env: 'simulator',
      gateway: 'rest',
      clientId,
      clientSecret,
      restUrl: url,
      paypalWebhookId: webhookId,
    },
    async close() {
      await simulator.close();
      await new Promise((resolve) => {
        server.close(resolve);
        server.closeAllConnections();
      });
    },
  };
}
