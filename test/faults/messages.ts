// PayPal's messages about a disputed payment come on time, late, twice or never.
import { diceFor } from './dice.js';

const FATES = [
  { name: 'late', share: 0.2 },
  { name: 'repeated', share: 0.15 },
  { name: 'on time', share: 1 },
];

const SHARE_NEVER_SENT = 0.3;

/** Whether this sending is kept from the servers. A message's fate is drawn at its first. */
export function isKeptBack({ rig: { gateway }, seed, count }, { story, cents }, body) {
  let message = story.messages.find((each) => each.body === body);
  if (!message) {
    const facts = gateway.readMessage(body);
    if (!facts) return false;
    const dice = diceFor(seed, 'message', cents, story.messages.length);
    // Messages that share a key are lost together or not at all.
    const key = gateway.lossKeyOf(facts, story);
    const isLost = key && diceFor(seed, 'loss', cents, key).chance(SHARE_NEVER_SENT);
    message = { ...facts, body, fate: isLost ? 'never sent' : dice.pick(FATES).name };
    story.messages.push(message);
    count(`messages ${message.fate}`);
  }
  return message.fate === 'never sent' || (message.fate === 'late' && !message.isDue);
}

/** Sends the late messages, and the repeated ones again, each payment's in an order of chance. */
export async function sendLateMessages({ rig: { simulator }, plans }) {
  const sent = new Map(simulator.ipns().map((ipn) => [Buffer.from(ipn.body).toString(), ipn]));
  for (const { story } of plans) {
    const due = story?.messages.filter(({ fate }) => fate === 'late' || fate === 'repeated') ?? [];
    while (due.length > 0) {
      const [message] = due.splice(story.dice.below(due.length), 1);
      message.isDue = true;
      const status = await simulator.sendIpn(sent.get(message.body));
      if (status >= 300) throw new Error(`A late message got HTTP ${status}: ${message.body}`);
    }
  }
}

/** The messages of a checkout's story that had this fate. */
export const messagesThatWere = (fate, plan) =>
  plan?.story?.messages.filter((message) => message.fate === fate) ?? [];
