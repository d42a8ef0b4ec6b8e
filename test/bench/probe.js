// Loaded into the backend's process, to report its memory and count its SQLite statements.
import Sqlite from 'libsql';

let queries = 0;
const statement = Object.getPrototypeOf(new Sqlite(':memory:').prepare('select 1'));
for (const name of ['all', 'get', 'run']) {
  const original = statement[name];
  statement[name] = function (...parameters) {
    queries += 1;
    return original.apply(this, parameters);
  };
}

// Sampled, because the system's own figure starts from that of the parent process.
let peakRss = 0;
setInterval(() => (peakRss = Math.max(peakRss, process.memoryUsage.rss())), 100).unref();

process.on('message', () => {
  globalThis.gc();
  process.send({
    queries,
    rss: process.memoryUsage.rss(),
    peakRss,
  });
});
