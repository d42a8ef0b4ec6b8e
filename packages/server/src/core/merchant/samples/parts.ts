import type { Buyer } from '../../gateway/payer.js';
import { newCode, newId, newRequestId } from '../../ids.js';
import type { Operation, OperationType } from '../../journal/operation.js';
import { newRecord, type StoredRecord } from '../../journal/record.js';
import type { MerchantAccount } from '../../merchant-account.js';

/** What the parts of one sample have in common. */
export interface Scene {
  gateway: MerchantAccount['gateway'];
  now: number;
}

export const PRICE = 1000;

export const BUYER: Buyer = {
  id: 'SAMPLEBUYER00',
  email: 'buyer@example.com',
  firstName: 'Sample',
  lastName: 'Buyer',
  country: 'US',
  verified: true,
};

/** No real id of ours has "sample" in this place. */
export const sampleId = (prefix: string, { now }: Scene): string => newId(`${prefix}_sample`, now);

/** Stands for an id of PayPal's or of the shop's, and matches none. */
export const sampleCode = (length: number): string => `SAMPLE${newCode(length - 'SAMPLE'.length)}`;

export function sampleRecord(prefix: string, scene: Scene): Omit<StoredRecord, 'status'> {
  // Whatever the server's own environment is, because handlers tell real money by `live`.
  const origin = { gateway: scene.gateway, env: 'simulator', account: '' } as const;
  return { ...newRecord({ prefix }, origin, scene.now), id: sampleId(prefix, scene), version: 1 };
}

/** A call that has left and has had no answer yet. */
export function sentCall(scene: Scene, type: OperationType, amount = 0): Operation {
  return {
    id: sampleId('op', scene),
    type,
    status: 'processing',
    amount,
    createdAt: scene.now,
    requestId: newRequestId(),
    sends: 1,
  };
}

export const inDoubt = (call: Operation): Operation => ({
  ...call,
  attention: 'unknown_outcome',
  dueAt: call.createdAt,
  gateway: { message: 'The gateway did not answer' },
});

export const refused = ({ gateway }: Scene, call: Operation): Operation => ({
  ...call,
  status: 'failed',
  settledBy: 'answer',
  failure: 'declined',
  gateway: { result: gateway === 'payflow' ? 12 : undefined, message: 'Declined' },
});
