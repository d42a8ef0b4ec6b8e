import { present, type Fields } from '../fields.js';
import type { Buyer } from '../paypal/approval.js';
import type { Spelling } from '../paypal/configuration.js';
import type { Address } from '../paypal/order.js';

/** From each field's name in the Payflow manual to its name in PayPal's SDK. */
const SDK_NAMES: Record<string, string> = {
  EMAIL: 'BILLTOEMAIL',
  FIRSTNAME: 'BILLTOFIRSTNAME',
  LASTNAME: 'BILLTOLASTNAME',
  BUSINESS: 'SHIPTOBUSINESS',
  PHONENUM: 'BILLTOPHONENUM',
  STREET: 'BILLTOSTREET',
  STREET2: 'BILLTOSTREET2',
  CITY: 'BILLTOCITY',
  STATE: 'BILLTOSTATE',
  ZIP: 'BILLTOZIP',
  ADDRESSSTATUS: 'ADDRSTATUS',
};

interface Shown {
  shipTo: Address | undefined;
  billTo?: Address | undefined;
}

/** The buyer, as Get and the reading of an agreement describe them. */
export function buyerFields(buyer: Buyer, { shipTo, billTo }: Shown, spelling: Spelling): Fields {
  const confirmed = buyer.addressConfirmed ? 'Y' : 'N';
  const manual = present({
    PAYERID: buyer.payerId,
    EMAIL: buyer.email,
    PAYERSTATUS: buyer.verified ? 'verified' : 'unverified',
    FIRSTNAME: buyer.firstName,
    LASTNAME: buyer.lastName,
    BUSINESS: buyer.business,
    COUNTRYCODE: buyer.country,
    PHONENUM: buyer.phone,
    ...(shipTo && {
      SHIPTONAME: shipTo.name,
      ...writeAddress(shipTo, 'SHIPTO'),
      SHIPTOCOUNTRY: shipTo.country,
      AVSADDR: confirmed,
    }),
    ...(billTo && { ...writeAddress(billTo, ''), ADDRESSSTATUS: confirmed }),
  });
  return { ...(spelling !== 'sdk' && manual), ...(spelling !== 'manual' && inSdkNames(manual)) };
}

function inSdkNames({ SHIPTONAME = '', ...rest }: Fields): Fields {
  const [, SHIPTOFIRSTNAME, SHIPTOLASTNAME] = /^(?:(.*) )?(.*)$/s.exec(SHIPTONAME) ?? [];
  const renamed = Object.entries(rest).map(
    ([name, value]) => [SDK_NAMES[name] ?? name, value] as const,
  );
  return present({ ...Object.fromEntries(renamed), SHIPTOFIRSTNAME, SHIPTOLASTNAME });
}

/** The shipping and the billing address have the same field names but for a prefix. */
function writeAddress(address: Address, prefix: 'SHIPTO' | ''): Partial<Fields> {
  return {
    [`${prefix}STREET`]: address.street,
    [`${prefix}STREET2`]: address.street2,
    [`${prefix}CITY`]: address.city,
    [`${prefix}STATE`]: address.state,
    [`${prefix}ZIP`]: address.zip,
  };
}
