import { setTimeout as sleep } from 'node:timers/promises';

/** Tries again while the servers are down, though not for ever. */
export async function persist(request, onFailure = () => undefined) {
  for (let tries = 1; ; tries += 1) {
    try {
      return await request();
    } catch (error) {
      if (tries === 200) throw error;
      onFailure(error);
      await sleep(150);
    }
  }
}
