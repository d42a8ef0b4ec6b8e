export type { Approval } from './approval.js';
export type { Configuration } from './configuration.js';
export { SIMULATOR_CREDENTIALS } from './credentials.js';
export type { Exchange } from './gateway/exchanges.js';
export type { Fault, FaultRule } from './gateway/faults.js';
export type { Ipn } from './ipn/outbox.js';
export type { LedgerEntry } from './ledger.js';
export { startSimulator, type RunningSimulator, type StartOptions } from './server.js';
export { createSimulator, type Simulator, type SimulatorOptions } from './simulator.js';
