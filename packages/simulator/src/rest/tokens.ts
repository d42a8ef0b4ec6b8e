import { randomBytes } from 'node:crypto';
import type { RestLogin } from '../credentials.js';
import { Problem } from './problem.js';

const LIFE_MS = 32_400_000;
/** Until a token is this near its end, asking again gives the same one. */
const RENEWED_WITHIN_MS = 10 * 60 * 1000;

function oauthProblem(status: number, error: string, description: string): Problem {
  return new Problem(status, { error, error_description: description });
}

/** The access tokens of the one app. */
export class Tokens {
  readonly #ends = new Map<string, number>();
  #latest = '';

  constructor(
    private readonly login: RestLogin,
    private readonly now: () => number,
  ) {}

  issue(authorization: string | undefined, form: string): object {
    const [, basic = ''] = /^Basic (\S+)$/i.exec(authorization ?? '') ?? [];
    if (
      Buffer.from(basic, 'base64').toString() !==
      `${this.login.clientId}:${this.login.clientSecret}`
    )
      throw oauthProblem(401, 'invalid_client', 'The client id or the secret is wrong.');
    if (new URLSearchParams(form).get('grant_type') !== 'client_credentials')
      throw oauthProblem(
        400,
        'unsupported_grant_type',
        'Send the form grant_type=client_credentials.',
      );
    if (this.#leftOf(this.#latest) <= RENEWED_WITHIN_MS) {
      this.#latest = `A21${randomBytes(32).toString('base64url')}`;
      this.#ends.set(this.#latest, this.now() + LIFE_MS);
    }
    const seconds = Math.round(this.#leftOf(this.#latest) / 1000);
    return { access_token: this.#latest, token_type: 'Bearer', expires_in: seconds };
  }

  check(authorization: string | undefined): void {
    const [, token = ''] = /^Bearer (\S+)$/i.exec(authorization ?? '') ?? [];
    if (this.#leftOf(token) <= 0)
      throw oauthProblem(401, 'invalid_token', 'The access token is missing, unknown or expired.');
  }

  revoke(): void {
    this.#ends.clear();
  }

  #leftOf(token: string): number {
    return (this.#ends.get(token) ?? -Infinity) - this.now();
  }
}
