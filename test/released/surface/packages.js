import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const SERVER = '@payflow-checkout/server';

/** Reaches the values of a field in a method's argument, and ends a type that holds itself. */
const DEEPEST = 5;

function manifestsOf(root) {
  return ['.', 'packages/server', 'packages/widget'].map((path) => {
    const folder = join(root, path);
    return { folder, ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) };
  });
}

function entryPointsOf(root) {
  return manifestsOf(root).flatMap(({ folder, name, exports }) =>
    Object.entries(exports).map(([subpath, target]) => {
      const file = join(folder, target.default ?? target);
      const types = target.types ? join(folder, target.types) : file.replace(/\.js$/, '.d.ts');
      // The script tag's file is for browsers alone, and exports nothing.
      const isModule = file.endsWith('.js') && !subpath.endsWith('.js');
      return { name: name + subpath.slice(1), file, types, isModule };
    }),
  );
}

export const fileOf = (root, name) => entryPointsOf(root).find((entry) => entry.name === name).file;

export const importEntry = (root, name) => import(pathToFileURL(fileOf(root, name)));

const alternativesOf = (type) => (type?.isUnion() ? type.types : type ? [type] : []);

const wordsOf = (type) =>
  alternativesOf(type).flatMap((each) => (each.isStringLiteral() ? [each.value] : []));

const isForeign = (node) => node?.getSourceFile().fileName.includes('/node_modules/');

/** Public, and not inherited from Lit, the DOM or the language. */
function isOurs({ declarations = [], name }) {
  const isHidden = (node) =>
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
    isForeign(node);
  // The compiler names a field whose key is a symbol `__@…`, with a number that changes.
  return !/^(#|__@)/.test(name) && !(declarations.length > 0 && declarations.every(isHidden));
}

/** Asks the compiler what the built declarations export. */
function readTypes(modules) {
  const program = ts.createProgram(
    modules.map(({ types }) => types),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const exported = new Map();
  for (const { name, types } of modules) {
    const source = program.getSourceFile(types);
    for (const alias of source
      ? checker.getExportsOfModule(checker.getSymbolAtLocation(source))
      : []) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      // An export whose file is missing resolves to nothing.
      if (symbol.declarations)
        exported.set(`${name} ${alias.name}`, checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  const fieldsOf = (type) =>
    alternativesOf(type).flatMap((each) => checker.getPropertiesOfType(each).filter(isOurs));
  const wordsAt = (name, field) =>
    fieldsOf(exported.get(name))
      .filter((symbol) => symbol.name === field)
      .flatMap((symbol) => wordsOf(checker.getTypeOfSymbol(symbol)));

  /** The path of each field, word and argument inside a type. Other packages' types are not entered. */
  function pathsIn(type, path, depth = 0) {
    if (depth > DEEPEST) return [];
    const below = (symbol, step) => [
      path + step,
      ...pathsIn(checker.getTypeOfSymbol(symbol), path + step, depth + 1),
    ];
    return alternativesOf(type).flatMap((each) => {
      if (each.isStringLiteral()) return [`${path}=${each.value}`];
      if (checker.isArrayType(each))
        return pathsIn(checker.getTypeArguments(each)[0], path, depth + 1);
      if (!(each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
      const calls = each.getCallSignatures().filter(({ declaration }) => !isForeign(declaration));
      return [
        ...fieldsOf(each).flatMap((field) => below(field, `.${field.name}`)),
        ...calls.flatMap(({ parameters }) =>
          parameters.flatMap((parameter, index) => below(parameter, `(${index + 1})`)),
        ),
      ];
    });
  }

  return {
    'nested fields, values and arguments': [...exported]
      .filter(([name]) => /^@payflow-checkout\/(server|widget )/.test(name))
      .flatMap(([name, type]) => pathsIn(type, name.replace('@payflow-checkout/', ''))),
    'declared exports': [...exported.keys()],
    // The root package's entry points are the same files.
    'fields and values of types': [...exported]
      .filter(([name]) => /^@payflow-checkout\/(server|widget )/.test(name))
      .flatMap(([name, type]) =>
        [...fieldsOf(type).map((field) => field.name), ...wordsOf(type)].map(
          (member) => `${name.replace('@payflow-checkout/', '')}.${member}`,
        ),
      ),
    'error codes': wordsOf(exported.get(`${SERVER} ErrorCode`)),
    'failure codes': wordsAt(`${SERVER} OperationRecord`, 'failure'),
    'server events': wordsAt(`${SERVER} PayflowEvent`, 'type'),
  };
}

export async function readPackages(root) {
  const entries = entryPointsOf(root).filter(({ file }) => existsSync(file));
  const modules = entries.filter(({ isModule }) => isModule);
  const values = [];
  for (const { name } of modules)
    values.push(...Object.keys(await importEntry(root, name)).map((key) => `${name} ${key}`));
  return {
    'entry points': entries.map(({ name }) => name),
    executables: manifestsOf(root).flatMap(({ folder, name, bin = {} }) =>
      Object.keys(bin)
        .filter((command) => existsSync(join(folder, bin[command])))
        .map((command) => `${name} ${command}`),
    ),
    'exported values': values,
    ...readTypes(modules),
  };
}
