import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import { ControlError } from '../control-error.js';
import type { Fields } from '../fields.js';
import { CALL_NAMES, REST_CALL_NAMES, type CallName } from './call-names.js';

const MAX_DELAY_MS = 10 * 60 * 1000;

const VERIFY_FAULT_KEYS = ['call', 'times', 'drop', 'httpStatus', 'json', 'headers', 'edit'];

/** A fault applies to these calls only if it names them. */
const SPARED: CallName[] = ['verify', 'token'];

export const JUNK = Buffer.from('\u0000\u00ff\u00fe<garbled by the simulator', 'latin1');

export const headersSchema = z.record(
  z.string().regex(/^[\w-]+$/),
  z.string().regex(/^[ -~]*$/, 'Expected one line of printable ASCII'),
);

const moment = z.enum(['before', 'after']);
const fields = z.record(z.string().regex(/^\w+$/), z.string());

/** The faults that can be written as JSON. */
export const jsonFaultSchema = z.strictObject({
  /** Which call it strikes. Default: whichever comes to the gateway next, but not `verify` or `token`. */
  call: z.enum([...CALL_NAMES, ...REST_CALL_NAMES, 'verify']).optional(),
  /** How many requests it strikes, repeats included. Default: 1. */
  times: z.int().positive().or(z.literal(Infinity)).optional(),
  /** Waits this long, in real time, before the call runs. */
  delayMs: z.number().min(0).max(MAX_DELAY_MS).optional(),
  /** Cuts the connection before the call runs, or after. */
  drop: moment.optional(),
  /** Runs the call, then answers junk. */
  garble: z.boolean().optional(),
  /** Answers with this HTTP status, as a proxy would. The call runs only with `run`. */
  httpStatus: z.int().min(200).max(599).optional(),
  /** Answers this instead, and replays it like any answer. The call runs only with `run`. */
  answer: fields.optional(),
  /** REST: answers this body, with `httpStatus` or else 200. The call runs only with `run`. */
  json: z.json().optional(),
  /** REST: adds these to the answer. */
  headers: headersSchema.optional(),
  run: z.boolean().optional(),
  /** For calls after the sale, which have no buyer to pick one. */
  outcome: z.enum(['echeck', 'decline']).optional(),
  /** Merged into the real answer. */
  fields: fields.optional(),
  /** Encodes the answer in Latin-1. */
  latin1: z.boolean().optional(),
  /** Runs the call even if its request id is known, and answers DUPLICATE=-1. */
  skipDuplicateCheck: z.boolean().optional(),
});

export const faultSchema = jsonFaultSchema.extend({
  /** REST: is given a copy of the real answer's JSON, to change, or to return another object. */
  edit: z
    .custom<(answer: unknown) => unknown>(
      (value) => typeof value === 'function',
      'Expected a function',
    )
    .optional(),
  /**
   * Stops the request before the call runs, or before its answer leaves, until a promise settles.
   * `during` is like `before`, except that the REST API counts the call as running.
   */
  hold: z
    .strictObject({
      at: z.enum(['before', 'during', 'after']),
      until: z.custom<Promise<unknown>>((value) => value instanceof Promise, 'Expected a promise'),
      reached: z
        .custom<() => void>((value) => typeof value === 'function', 'Expected a function')
        .optional(),
    })
    .optional(),
});

export type Fault = z.infer<typeof faultSchema>;

/** Is asked about every request that no queued fault strikes. Credentials are masked. */
export type FaultRule = (call: CallName, request: Fields) => Fault | undefined;

export class Faults {
  #queue: { fault: Fault; remaining: number }[] = [];
  #rules: FaultRule[] = [];

  add(fault: Fault | FaultRule): void {
    if (typeof fault === 'function') {
      this.#rules.push(fault);
      return;
    }
    if (
      fault.call === 'verify' &&
      Object.keys(fault).some((key) => !VERIFY_FAULT_KEYS.includes(key))
    ) {
      throw new ControlError(
        'invalid_request',
        'Only drop and httpStatus can strike verify, and on REST json, headers and edit.',
      );
    }
    this.#queue.push({ fault, remaining: fault.times ?? 1 });
  }

  clear(): void {
    this.#queue = [];
    this.#rules = [];
  }

  /** The one fault, if any, that strikes this request. */
  take(call: CallName, request: Fields): Fault | undefined {
    const queued = this.#queue.find(({ fault }) =>
      fault.call ? fault.call === call : !SPARED.includes(call),
    );
    if (queued) {
      queued.remaining -= 1;
      if (queued.remaining === 0) this.#queue.splice(this.#queue.indexOf(queued), 1);
      return queued.fault;
    }
    for (const rule of this.#rules) {
      const fault = rule(call, request);
      if (fault && (!SPARED.includes(call) || fault.call === call)) return fault;
    }
    return undefined;
  }
}

export async function delay({ delayMs }: Fault): Promise<void> {
  // A pending delay must not keep the process alive once the server has closed.
  if (delayMs) await setTimeout(delayMs, undefined, { ref: false });
}

export async function hold(fault: Fault, moment: 'before' | 'during' | 'after'): Promise<void> {
  if (fault.hold?.at !== moment) return;
  fault.hold.reached?.();
  await Promise.allSettled([fault.hold.until]);
}
