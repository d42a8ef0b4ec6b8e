import type { Account } from './account.js';
import { type Fields } from './nvp.js';
export declare function inquire({ attempts, behaviour }: Account, request: Fields): Fields;
