import { z } from 'zod';
import type { Log } from '../../log.js';
import type { RestLogin } from '../../settings.js';
import { MINUTE, SECOND, type Clock } from '../../time.js';
import type { LogFields } from '../gateway.js';
import type { Connection, HttpAnswer, HttpRequest } from './connection.js';
import { isTransient, problemOf } from './problems.js';

/** A token is renewed this long before it ends, so that it cannot expire during a call. */
const TOKEN_MARGIN = 5 * MINUTE;

const tokenSchema = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: z.number().positive(),
});

export interface ApiRequest {
  /** For the log. */
  name: string;
  method: HttpRequest['method'];
  path: string;
  /** Text is sent as it is. */
  body?: object | string;
  requestId?: string;
}

/** PayPal's REST API, with one cached access token. No method rejects. */
export class RestApi {
  // These are #private, so that logging this object cannot show the secret or the token.
  readonly #basicLogin: string;
  #token?: { value: string; renewAt: number };
  #renewal?: Promise<string | HttpAnswer>;

  constructor(
    { clientId, clientSecret }: RestLogin,
    private readonly connection: Connection,
    private readonly log: Log,
    private readonly now: Clock,
  ) {
    this.#basicLogin = Buffer.from(`${clientId}:${clientSecret}`).toString('base64');
  }

  /** After a 401 it renews the token once, and sends the same request under the same request id. */
  async call(request: ApiRequest, logFields: LogFields): Promise<HttpAnswer> {
    const token = await this.#tokenOtherThan();
    let answer = await this.#send(request, token);
    if (answer.status === 401 && typeof token === 'string')
      answer = await this.#send(request, await this.#tokenOtherThan(token));
    const { name: call, requestId } = request;
    const { issues, debugId: correlationId } = problemOf(answer);
    const { status: httpStatus, fault: cause } = answer;
    this.log.info(
      { ...logFields, call, httpStatus, issue: issues[0], correlationId, requestId, cause },
      'gateway call',
    );
    return answer;
  }

  /** Reads a resource. A kept-alive connection may have gone stale, so a lost answer gets a second try. */
  async read(name: string, path: string, logFields: LogFields): Promise<HttpAnswer> {
    const request = { name, method: 'GET', path } as const;
    const answer = await this.call(request, logFields);
    return isTransient(answer) ? this.call(request, logFields) : answer;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  #send(
    { method, path, body, requestId }: ApiRequest,
    token: string | HttpAnswer,
  ): Promise<HttpAnswer> {
    if (typeof token !== 'string') return Promise.resolve(token);
    return this.connection.exchange({
      method,
      path,
      headers: {
        authorization: `Bearer ${token}`,
        'content-type': body === undefined ? undefined : 'application/json',
        'paypal-request-id': requestId,
        // By default PayPal returns only an id and a status, which do not say whether money moved.
        prefer: method === 'POST' ? 'return=representation' : undefined,
      },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
  }

  /** Callers share one renewal, because PayPal blocks an app that asks for tokens too often. */
  #tokenOtherThan(dead?: string): Promise<string | HttpAnswer> {
    if (this.#token?.value === dead) this.#token = undefined;
    if (this.#token && this.now() < this.#token.renewAt) return Promise.resolve(this.#token.value);
    return (this.#renewal ??= this.#renew().finally(() => (this.#renewal = undefined)));
  }

  /** Resolves with the token, or with a failed answer for the call that needed it. */
  async #renew(): Promise<string | HttpAnswer> {
    const askedAt = this.now();
    const { status, body, fault } = await this.connection.exchange({
      method: 'POST',
      path: '/v1/oauth2/token',
      headers: {
        authorization: `Basic ${this.#basicLogin}`,
        'content-type': 'application/x-www-form-urlencoded',
      },
      body: 'grant_type=client_credentials',
    });
    const granted = status === 200 ? tokenSchema.safeParse(body).data : undefined;
    if (granted) {
      const life = granted.expires_in * SECOND;
      this.#token = {
        value: granted.access_token,
        renewAt: askedAt + life - Math.min(TOKEN_MARGIN, life / 2),
      };
      return granted.access_token;
    }
    // The body is dropped, since it could hold a token.
    if (status === 401 || status === 403)
      return { status: 401, fault: 'PayPal refused PAYFLOW_CLIENT_ID and PAYFLOW_CLIENT_SECRET' };
    return {
      status: status === 429 ? 429 : 0,
      fault: `no access token: ${fault ?? `HTTP status ${status}`}`,
    };
  }
}
