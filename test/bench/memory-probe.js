// Loaded into a server's process, to report its memory. It imports nothing, so as to add none.
process.on('message', () => {
  globalThis.gc();
  process.send({ rss: process.memoryUsage.rss() });
});
