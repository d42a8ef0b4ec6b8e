import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { checkout, run } from './commands.fixture.js';
import { startDemo } from './demo-command.fixture.js';

/** Long enough for an install with an empty cache and a build, on a busy machine. */
export const installTimeout = 480_000;

/** Packs a workspace into `folder`. Returns the tarball's path and the paths inside it. */
export async function pack(workspace, folder) {
  // Without scripts, packing only reads the build that the other tests are using.
  const command = `npm pack --json --ignore-scripts --pack-destination "${folder}"`;
  const [{ filename, files }] = Object.values(
    JSON.parse(await run(command, join(checkout, 'packages', workspace))),
  );
  return { tarball: join(folder, filename), files: files.map((file) => file.path) };
}

/** Makes a project in `folder` and installs one tarball or URL into it, beside `dependencies`. */
export async function installInto(folder, source, dependencies = {}) {
  await mkdir(folder);
  const manifest = { private: true, type: 'module', dependencies };
  await writeFile(join(folder, 'package.json'), JSON.stringify(manifest));
  await run(`npm install --prefer-offline "${source}"`, folder);
}

function importLines(entries) {
  return Object.entries(entries)
    .map(([entry, name]) => `import { ${name} } from '${entry}';\n`)
    .join('');
}

/** Lines that load all that the project's one dependency exports, so that no new entry is missed. */
async function everyEntryPoint(folder) {
  const manifestIn = async (...path) =>
    JSON.parse(await readFile(join(folder, ...path, 'package.json'), 'utf8'));
  const [name] = Object.keys((await manifestIn()).dependencies);
  const { exports } = await manifestIn('node_modules', name);
  return Object.keys(exports)
    .map((entry) => {
      const attributes = entry.endsWith('.json') ? " with { type: 'json' }" : '';
      return `import '${name}${entry.slice(1)}'${attributes};\n`;
    })
    .join('');
}

/** Imports every entry point in plain Node, and returns what `typeof` says of the given names. */
export async function importInNode(folder, entries) {
  const types = Object.values(entries).map((name) => `${name}: typeof ${name}`);
  const program = `${importLines(entries)}console.log(JSON.stringify({ ${types.join(', ')} }));`;
  await writeFile(join(folder, 'imports.js'), (await everyEntryPoint(folder)) + program);
  return JSON.parse(await run('node imports.js', folder));
}

/** Compiles the same imports strictly, declarations included, and returns tsc's complaints. */
export async function typeErrors(folder, entries) {
  // An import that resolved to `any` would pass for a number.
  const misuses = Object.values(entries).map(
    (name) => `// @ts-expect-error\n${name} satisfies number;\n`,
  );
  await writeFile(join(folder, 'types.ts'), importLines(entries) + misuses.join(''));
  const tsc = join(checkout, 'node_modules/typescript/bin/tsc');
  const flags = '--noEmit --strict --module nodenext --target es2022 --skipDefaultLibCheck';
  return run(`node "${tsc}" ${flags} types.ts`, folder).catch((error) => error.message);
}

/** Runs the installed demo and buys its mug as a browser would. Returns the finished checkout. */
export async function buyInDemo(folder) {
  const demo = await startDemo('npx --no payflow-checkout demo --port 0', folder);
  try {
    const page = await (await fetchOk(demo.url)).text();
    for (const [, asset] of page.matchAll(/(?:src|href)="((?:\/|http:)[^"]+)"/g)) {
      await fetchOk(new URL(asset, demo.url));
    }
    const [, backend] = /src="([^"]+)\/widget\.js"/.exec(page);
    for (const file of ['desk.js', 'desk.css']) await fetchOk(`${backend}/desk/${file}`);
    const created = await fetchOk(`${backend}/checkouts`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Origin: demo.url },
      body: JSON.stringify({ pageUrl: demo.url, items: [{ sku: 'mug', quantity: 2 }] }),
    });
    const { id, redirectUrl } = await created.json();
    await fetchOk(redirectUrl, {
      method: 'POST',
      body: new URLSearchParams({ decision: 'approve' }),
    });
    return await (await fetchOk(`${backend}/checkouts/${id}`)).json();
  } finally {
    await demo.stop();
  }
}

async function fetchOk(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`);
  return response;
}
