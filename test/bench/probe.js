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

process.on('message', () => {
  globalThis.gc();
  process.send({
    queries,
    rss: process.memoryUsage.rss(),
    peakRss: process.resourceUsage().maxRSS * 1024,
  });
});
