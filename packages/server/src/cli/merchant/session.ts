import { PayflowCheckoutError } from '../../core/errors.js';
import { newCode } from '../../core/ids.js';
import { idempotencyClaim } from '../../core/journal/record.js';
import { isReplay, type Outcome } from '../../core/merchant/action.js';
import { merchantApi, type MerchantApi } from '../../core/merchant/api.js';
import type { Core } from '../../core/open.js';
import { EXIT } from '../exit-codes.js';
import { plain } from '../terminal.js';
import { checkSimulator } from './open.js';
import { InDoubtError, keyFlag, nextKeyFor, refuseRepeat, type Move } from './repeats.js';
import { reportOutcome, type AnyRecord, type Report } from './reports.js';

export type Job<Options> = (session: Session, options: Options, id: string) => Promise<Report>;

type Call<View> = (keyed: { idempotencyKey: string }) => Promise<Outcome<View>>;

const SIGNALS = ['SIGINT', 'SIGTERM'];

/** What a command's job works with. */
export class Session {
  readonly api: MerchantApi;

  constructor(
    readonly core: Core,
    private readonly givenKey: string | undefined,
  ) {
    this.api = merchantApi(core);
  }

  /** Call it before asking the gateway anything. */
  needGateway(): Promise<void> {
    return checkSimulator(this.core.settings);
  }

  /** Makes a call that changes something. Give `move` if it would cost money to make it twice. */
  async act<View extends AnyRecord>(
    call: Call<View>,
    describe: (record: View, timeZone?: string) => string,
    move?: Move,
  ): Promise<Report> {
    const { core, givenKey } = this;
    const isShared = move !== undefined && givenKey === undefined;
    for (;;) {
      const key = isShared ? await nextKeyFor(core, move) : (givenKey ?? `cli-${newCode(16)}`);
      if (move && (isShared || !(await core.store.readKey(idempotencyClaim(key)))))
        await refuseRepeat(core, move, !isShared);
      await this.needGateway();

      const advice = `To see how it ends, run the same command with ${keyFlag(key)}, which never repeats the call.`;
      // If a concurrent command took the shared key, loop, so that `refuseRepeat` sees that
      // command.
      const outcome = await this.#send(call, key, advice).catch((error: unknown) => {
        const isTaken =
          error instanceof PayflowCheckoutError && error.code === 'idempotency_conflict';
        if (isShared && isTaken) return undefined;
        throw error;
      });
      if (!outcome || (isShared && isReplay(outcome))) continue;
      return {
        data: { ...outcome, idempotencyKey: key },
        text: describe(outcome, core.settings.timeZone),
        ...reportOutcome(outcome, plain(advice)),
      };
    }
  }

  async #send<View>(call: Call<View>, key: string, advice: string): Promise<Outcome<View>> {
    const interrupt = (): void => {
      console.error(
        `\nInterrupted. The call may have left, and if so the server will finish it. ${advice}`,
      );
      process.exit(EXIT.notKnown);
    };
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      return await call({ idempotencyKey: key });
    } catch (error) {
      if (error instanceof PayflowCheckoutError) throw error;
      // A write that reports a failure may yet have been stored, and then the server sends the call.
      throw new InDoubtError(`${String(error)}. The call may have been stored. ${advice}`);
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }
}
