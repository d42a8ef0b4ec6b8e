import { writeFileSync } from 'node:fs';
import type { CallFormat } from '../../../core/gateway/payflow/client/call-format.js';
import { FieldWriter } from '../../../core/gateway/payflow/client/field-writer.js';
import type { Result } from '../../../core/gateway/payflow/client/index.js';
import type { Fault } from '../../../core/gateway/payflow/outcomes.js';
import { plain } from '../../terminal.js';

/** The fields known to say nothing about the buyer or the account. All others show their name alone. */
const SHOWN =
  /^(RESULT|RESPMSG|TRXTYPE|ACTION|CURRENCY|CAPTURECOMPLETE|VERBOSITY|DUPLICATE|HOSTCODE|CORRELATIONID|CUSTREF|ORIGID|ORIGRESULT|TRANSSTATE|TRANSTIME|PENDINGREASON|PAYMENT(TYPE|STATUS)|PAYERSTATUS|AVS\w+|\w*AMT|\w*P[NP]REF)$/;

function lines(mark: string, fields: Record<string, string | undefined>): string[] {
  return Object.entries(fields).map(([name, value = '']) =>
    plain(`${mark} ${name}=${SHOWN.test(name) ? value : '***'}`),
  );
}

/** The calls of `doctor --full`, masked so that they can be shared. The login is never recorded. */
export class Transcript {
  readonly #lines: string[] = [];

  add<Params>(
    name: string,
    format: Pick<CallFormat<Params, unknown>, 'write'>,
    params: Params,
    answer: Result<object> | Fault,
  ): void {
    const writer = new FieldWriter();
    format.write(writer, params);
    const received =
      answer instanceof Error ? [`< ${plain(answer.message)}`] : lines('<', answer.fields);
    this.#lines.push(`# ${name}`, ...lines('>', writer.fields), ...received, '');
  }

  /** Returns the file's name. */
  save(): string {
    const file = `payflow-doctor-${new Date().toISOString().replace(/\D/g, '')}.txt`;
    writeFileSync(file, this.#lines.join('\n'), { flag: 'wx' });
    return file;
  }
}
