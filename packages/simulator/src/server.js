import { once } from 'node:events';
import { createServer } from 'node:http';
import { isIPv6 } from 'node:net';
import express from 'express';
import { DEFAULT_RECEIVER } from './configuration.js';
import { SIMULATOR_CREDENTIALS } from './credentials.js';
import { VERIFY_PATH } from './ipn/routes.js';
import { createSimulator } from './simulator.js';
export async function startSimulator(options = {}) {
    const { port = 0, host = '127.0.0.1', credentials = SIMULATOR_CREDENTIALS } = options;
    const simulator = createSimulator(options);
    const server = createServer(express().disable('x-powered-by').use(simulator.handler));
    await once(server.listen(port, host), 'listening');
    const address = server.address();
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
        async close() {
            await simulator.close();
            await new Promise((resolve) => {
                server.close(resolve);
                server.closeAllConnections();
            });
        },
    };
}
