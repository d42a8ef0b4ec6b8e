/** A setting or parameter cannot be sent as it is. Nothing has left this machine. */
export class PayflowRequestError extends Error {
  override name = 'PayflowRequestError';

  /** The path of the parameter at fault, such as `items[2].unitPrice`. */
  readonly field: string;

  constructor(field: string, problem: string) {
    super(`${field} ${problem}`);
    this.field = field;
  }
}

/** No usable answer came. To learn the outcome, repeat the call under the same `requestId`. */
export class PayflowTransportError extends Error {
  override name = 'PayflowTransportError';

  readonly requestId: string;

  /** False only when no attempt got a connection, so that the gateway cannot have acted. */
  readonly sent: boolean;

  constructor(fault: string, { requestId, sent }: { requestId: string; sent: boolean }) {
    const advice = sent
      ? `It may have run: repeat it under request id ${requestId}`
      : 'Nothing was sent';
    super(`The call to the Payflow gateway failed: ${fault}. ${advice}`);
    this.requestId = requestId;
    this.sent = sent;
  }
}
