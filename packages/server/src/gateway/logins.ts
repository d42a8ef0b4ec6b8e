import { PayflowCheckoutError } from '../errors.js';
import { isSameOrigin, otherEnvironment, type Origin } from '../origin.js';
import type { Gateway } from './gateway.js';

/** The accounts that this server can reach. A record's calls go only to the one that made it. */
export class Logins {
  constructor(
    /** Where new checkouts go. */
    readonly current: Gateway,
  ) {}

  find(origin: Origin): Gateway | undefined {
    return isSameOrigin(origin, this.current.origin) ? this.current : undefined;
  }

  /** As `find`, for a merchant's request, which is refused with the cause. */
  require({ id, origin }: { id: string; origin: Origin }): Gateway {
    const gateway = this.find(origin);
    if (gateway) return gateway;
    const { env } = this.current.origin;
    if (origin.env !== env) throw otherEnvironment(id, origin.env, env);
    throw new PayflowCheckoutError(
      'invalid_state',
      `${id} was made with another Payflow account. Use the PAYFLOW_PARTNER and PAYFLOW_VENDOR that it was made with`,
    );
  }

  close(): Promise<void> {
    return this.current.close();
  }
}
