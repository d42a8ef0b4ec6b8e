import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkout } from './commands.fixture.js';

const folders = ['.', 'packages/widget', 'packages/server', 'packages/simulator', 'packages/desk'];
const [root, widget, server, simulator, desk] = folders.map((folder) =>
  JSON.parse(readFileSync(join(checkout, folder, 'package.json'), 'utf8')),
);

test('the root package lists the same runtime dependencies as the workspaces', () => {
  expect(root.dependencies).toEqual({ ...widget.dependencies, ...server.dependencies });
  expect(root.dependencies).toMatchObject(widget.dependencies);
});

test('the server depends on all that the simulator inside it needs', () => {
  expect(server.dependencies).toMatchObject(simulator.dependencies);
});

test('the desk is private, and is built with the same Lit as the widget', () => {
  expect(desk.private).toBe(true);
  expect(desk.dependencies.lit).toBe(widget.dependencies.lit);
});

test('the root package forwards every entry point of the server', () => {
  const forwarded = Object.entries(server.exports)
    .filter(([entry]) => entry !== './package.json')
    .map(([entry, file]) => [`./server${entry.slice(1)}`, `./packages/server${file.slice(1)}`]);
  expect(root.exports).toMatchObject(Object.fromEntries(forwarded));
});

test('the root package forwards every entry point of the widget, and its manifest', () => {
  const { '.': main, './package.json': own, ...others } = widget.exports;
  const moved = JSON.stringify(others)
    .replaceAll(/"\.\/([^"]+)":/g, '"./widget/$1":')
    .replaceAll(':"./', ':"./packages/widget/');
  expect(root.exports).toMatchObject(JSON.parse(moved));
  expect(root.exports['./widget']).toBe(`./packages/widget${main.default.slice(1)}`);
  expect(root.customElements).toBe(`packages/widget/${widget.customElements}`);
});

test('the three packages share one version', () => {
  expect([widget.version, server.version]).toEqual([root.version, root.version]);
});
