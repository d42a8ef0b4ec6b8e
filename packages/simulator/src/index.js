export { SIMULATOR_CREDENTIALS } from './credentials.js';
export { startSimulator } from './server.js';
export { createSimulator } from './simulator.js';
