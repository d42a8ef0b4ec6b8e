import { createHash } from 'node:crypto';
import { PayflowCheckoutError } from './errors.js';

export const GATEWAYS = ['payflow', 'rest'] as const;

export const ENVIRONMENTS = ['simulator', 'sandbox', 'live'] as const;

/**
 * The account that a record was made with. Its calls go to no other, and no other environment acts
 * on it.
 */
export interface MerchantAccount {
  gateway: (typeof GATEWAYS)[number];
  env: (typeof ENVIRONMENTS)[number];
  /** A hash, because the names that identify an account are part of its login. */
  account: string;
  /**
   * Set on a format 1 record, which named no account and so takes that of the first start after the
   * upgrade.
   */
  isAdopted?: boolean;
}

export function accountHashOf(...names: string[]): string {
  return createHash('sha256').update(JSON.stringify(names)).digest('hex').slice(0, 16);
}

export const nameOfAccount = ({ env, gateway, account }: MerchantAccount): string =>
  `${env} ${gateway} ${account}`;

export function isSameAccount(one: MerchantAccount, other: MerchantAccount): boolean {
  return nameOfAccount(one) === nameOfAccount(other);
}

export function otherEnvironment(id: string, theirs: string, ours: string): PayflowCheckoutError {
  return new PayflowCheckoutError(
    'invalid_state',
    `${id} was made with PAYFLOW_ENV=${theirs}, so it is left alone while that is ${ours}`,
  );
}
