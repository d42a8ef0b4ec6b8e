import { present, type Fields } from '../../fields.js';
import type { Agreement } from '../../paypal/agreements.js';
import { takePayment } from '../../paypal/payments.js';
import type { Account, CallContext } from '../account.js';
import { buyerFields } from '../buyer-fields.js';
import { required } from '../field-rules.js';
import { readOrder } from '../order-fields.js';
import { answerFor, checkInvoice } from '../payment-fields.js';
import { paypalRefusal, Refusal } from '../refusal.js';

function activeAgreement({ agreements }: Account, baid: string): Agreement {
  const agreement = agreements.get(baid);
  if (!agreement) throw paypalRefusal(11451);
  if (agreement.entry.status === 'canceled') throw paypalRefusal(10201);
  return agreement;
}

/** With nothing to change, this reads the agreement. */
export function updateAgreement(account: Account, request: Fields): Fields {
  if ('TRXTYPE' in request) throw new Refusal('transactionType', 'ACTION=U takes no TRXTYPE');
  const { entry, buyer } = activeAgreement(account, required(request, 'BAID'));
  Object.assign(entry, present({ description: request.BA_DESC, custom: request.BA_CUSTOM }));
  if (request.BA_STATUS) entry.status = 'canceled';
  const shipTo = { name: `${buyer.firstName} ${buyer.lastName}`, ...buyer.address };
  return present({
    BAID: entry.baid,
    BA_DESC: entry.description,
    BA_CUSTOM: entry.custom,
    ...buyerFields(buyer, { shipTo }, account.behaviour.spelling),
  });
}

/** The agreement that BAID names, or that the call named by ORIGID made. */
export function namedAgreement(account: Account, { BAID, ORIGID }: Fields): Agreement {
  if (BAID && ORIGID) throw new Refusal('field', 'send BAID or ORIGID, not both');
  const pnref = ORIGID && account.attempts.find(ORIGID)?.pnref;
  const baid =
    BAID ??
    [...account.agreements.values()].find((each) => pnref && each.pnref === pnref)?.entry.baid;
  if (!baid)
    throw new Refusal('origidNotFound', 'ORIGID must name the call that made an agreement');
  return activeAgreement(account, baid);
}

export function charge(
  account: Account,
  request: Fields,
  { requestId, outcome }: CallContext,
): Fields {
  const { TRXTYPE, CUSTOM: custom, INVNUM: invoiceNumber, NOTIFYURL: notifyUrl } = request;
  if (TRXTYPE !== 'S' && TRXTYPE !== 'A')
    throw new Refusal('transactionType', 'TRXTYPE must be S or A');
  const order = readOrder(request);
  const { entry, buyer } = namedAgreement(account, request);
  checkInvoice(account.ledger, invoiceNumber);
  if (outcome === 'decline') throw paypalRefusal(10417);
  return answerFor(
    takePayment(account.ledger, {
      type: TRXTYPE === 'S' ? 'sale' : 'authorization',
      order,
      buyer,
      byEcheck: outcome === 'echeck',
      notifyUrl,
      references: { baid: entry.baid, custom, invoiceNumber, requestId },
    }),
  );
}
