const KEPT = 10_000;
const SECRETS = ['PARTNER', 'VENDOR', 'USER', 'PWD'];
export function maskCredentials(request) {
    const masked = { ...request };
    for (const name of SECRETS)
        if (name in masked)
            masked[name] = '***';
    return masked;
}
/** The latest exchanges, oldest first. */
export class ExchangeLog {
    #ring = [];
    #next = 0;
    add(exchange) {
        this.#ring[this.#next] = exchange;
        this.#next = (this.#next + 1) % KEPT;
    }
    list() {
        const inOrder = [...this.#ring.slice(this.#next), ...this.#ring.slice(0, this.#next)];
        return inOrder.map((exchange) => ({
            ...exchange,
            request: { ...exchange.request },
            response: exchange.response && { ...exchange.response },
        }));
    }
}
