import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../../packages/server/src/core/time.js';

const MOST_TRIES = 400;

/**
 * Asks again while the servers are down or answer 5xx, as a browser's page and a shop both would.
 * Each 5xx that no outage of the database explains is noted on the plan, and so is any request that hangs.
 */
export async function ask({ count, upsets }, plan, request, onCutOff = () => undefined) {
  for (let tries = 1; ; tries += 1) {
    const askedAt = Date.now();
    const answer = await request().catch((error) => {
      if (tries >= MOST_TRIES) throw error;
      onCutOff(error);
    });
    if (Date.now() - askedAt > MINUTE) plan.errors.push({ status: 'hung' });
    if (answer?.status < 500) return answer;
    if (tries >= MOST_TRIES) throw new Error(`The servers keep failing: ${JSON.stringify(answer)}`);
    if (answer && askedAt < upsets.silenceEndsAt) count('requests failed by a silent database');
    else if (answer) plan.errors.push({ ...answer, askedAt, upsets: { ...upsets } });
    await sleep(150);
  }
}
