import { Router } from 'express';
import { type Configuration } from './configuration.js';
import { type Controls } from './controls.js';
import { type Credentials } from './credentials.js';
export interface SimulatorOptions extends Configuration {
    /** The one login that the gateway takes. Default: `SIMULATOR_CREDENTIALS`. */
    credentials?: Credentials;
    /** The clock that `advanceClock()` adds to. Default: `Date.now`. */
    now?: () => number;
}
export interface Simulator extends Controls {
    /** The gateway, the approval page, IPN verification and `/control`. Mounts under any path. */
    handler: Router;
    /** Stops sending IPNs. */
    close: () => Promise<void>;
}
export declare function createSimulator(options?: SimulatorOptions): Simulator;
