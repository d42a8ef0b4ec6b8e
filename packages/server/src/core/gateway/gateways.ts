import { PayflowCheckoutError } from '../errors.js';
import { isSameAccount, otherEnvironment, type MerchantAccount } from '../merchant-account.js';
import type { Gateway, NotificationReader } from './gateway.js';

type GatewayName = MerchantAccount['gateway'];

/** The settings that open each gateway, and those of them that say which account it is. */
const SETTINGS: Record<GatewayName, { title: string; login: string; account: string }> = {
  payflow: {
    title: 'Payflow account',
    login: 'PAYFLOW_PARTNER, PAYFLOW_VENDOR and PAYFLOW_PASSWORD',
    account: 'PAYFLOW_PARTNER and PAYFLOW_VENDOR',
  },
  rest: {
    title: 'REST app',
    login: 'PAYFLOW_CLIENT_ID and PAYFLOW_CLIENT_SECRET',
    account: 'PAYFLOW_CLIENT_ID',
  },
};

/** The accounts that this server can reach. A record's calls go only to the one that made it. */
export class Gateways {
  constructor(
    /** Where new checkouts go. */
    readonly current: Gateway,
    /** Every gateway whose login is set, the current one included. */
    readonly all: Gateway[],
    /**
     * Verifying an IPN needs no login, so IPNs are still read after the Payflow login has been
     * removed.
     */
    private readonly ipnReader: NotificationReader,
  ) {}

  find(origin: MerchantAccount): Gateway | undefined {
    return this.all.find((gateway) => isSameAccount(origin, gateway.origin));
  }

  /** As `find`, but throws an error that tells the merchant which account is missing. */
  require({ id, origin }: { id: string; origin: MerchantAccount }): Gateway {
    const gateway = this.find(origin);
    if (gateway) return gateway;
    const { env } = this.current.origin;
    if (origin.env !== env) throw otherEnvironment(id, origin.env, env);
    throw new PayflowCheckoutError(
      'invalid_state',
      `${id} was made with ${this.describeMissing(origin)}`,
    );
  }

  /** Completes "was made with …", for an account that `find` does not find. */
  describeMissing({ gateway }: MerchantAccount): string {
    const { title, login, account } = SETTINGS[gateway];
    return this.#named(gateway)
      ? `another ${title}. Use the ${account} that it was made with`
      : `a ${title}, whose login is missing. Set ${login}`;
  }

  readerOf(name: GatewayName): NotificationReader {
    const reader = this.#named(name) ?? (name === 'payflow' ? this.ipnReader : undefined);
    if (reader) return reader;
    throw new PayflowCheckoutError(
      'not_found',
      `This address is off until ${SETTINGS[name].login} are set`,
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((gateway) => gateway.close()));
  }

  #named(name: GatewayName): Gateway | undefined {
    return this.all.find(({ origin }) => origin.gateway === name);
  }
}
