import { setTimeout as pause } from 'node:timers/promises';

/** vitest.config.ts gives this to the code that pauses before it asks the gateway again. */
export const setTimeout = (ms) => pause(ms / 100);
