import type { Capabilities } from './configuration.js';
import type { Fields } from './nvp.js';
/** Refuses what the account has not had switched on. Only RESULT 25 is documented for it. */
export declare function checkCapabilities(request: Fields, can: Capabilities): void;
