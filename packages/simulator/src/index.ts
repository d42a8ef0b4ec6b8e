export { SIMULATOR_CREDENTIALS } from './credentials.js';
export type { Ipn } from './ipn/outbox.js';
export type { Approval } from './paypal/approval.js';
export type { Configuration } from './paypal/configuration.js';
export type { LedgerEntry } from './paypal/ledger.js';
export { startSimulator, type RunningSimulator, type StartOptions } from './server.js';
export { createSimulator, type Simulator, type SimulatorOptions } from './simulator.js';
export type { Exchange } from './traffic/exchanges.js';
export type { Fault, FaultRule } from './traffic/faults.js';
