import { type Credentials } from './credentials.js';
import { type Simulator, type SimulatorOptions } from './simulator.js';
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
    /** Stops listening and sending IPNs, and drops open connections. */
    close: () => Promise<void>;
}
export declare function startSimulator(options?: StartOptions): Promise<RunningSimulator>;
