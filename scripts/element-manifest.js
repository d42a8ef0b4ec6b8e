import { join } from 'node:path';
import { create } from '@custom-elements-manifest/analyzer';
import { litPlugin } from '@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js';
import ts from 'typescript';
import { root } from './commands.js';

/** @import { ClassDeclaration, CustomElement, Package } from 'custom-elements-manifest/schema.js' */
/** @typedef {ClassDeclaration & CustomElement} Element */

/** The package's one module, from which the class is imported. */
const ENTRY = 'dist/index.js';

/**
 * The analyzer copies a type's source text, in which an alias tells a page's author nothing.
 * @param {ts.TypeChecker} checker
 * @param {ts.SourceFile | undefined} file
 * @param {string} exported A class or an interface.
 * @returns {(member?: string) => { text: string }}
 */
function memberTypes(checker, file, exported) {
  const module = file && checker.getSymbolAtLocation(file);
  const owner = module && checker.tryGetMemberInModuleExports(exported, module);
  return (member = '') => {
    const symbol = owner && checker.getDeclaredTypeOfSymbol(owner).getProperty(member);
    if (!symbol) throw new Error(`The element documents ${member}, which ${exported} lacks.`);
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
    const text = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    return { text: text.replaceAll(/ \| undefined|;(?= })/g, '') };
  };
}

/**
 * Reads the element's class and JSDoc.
 * @returns {{ manifest: Package, element: Element }}
 */
export function analyzeElement() {
  const paths = ['payflow-checkout', 'flow/events'].map((name) =>
    join(root, 'packages', 'widget', 'src', `${name}.ts`),
  );
  const program = ts.createProgram(paths, { strict: true, types: [] });
  const checker = program.getTypeChecker();
  const [source, events] = paths.map((path) => program.getSourceFile(path));
  const { schemaVersion, modules } = create({ modules: [source], plugins: litPlugin() });
  const element = /** @type {Element} */ (modules[0]?.declarations?.[0]);

  const propertyType = memberTypes(checker, source, element.name);
  const eventType = memberTypes(checker, events, 'PayflowEventMap');
  element.members = element.members?.filter(({ privacy }) => privacy !== 'private');
  for (const member of element.members ?? []) {
    if (member.kind === 'field') member.type = propertyType(member.name);
  }
  for (const attribute of element.attributes ?? []) {
    attribute.type = propertyType(attribute.fieldName);
  }
  for (const event of element.events ?? []) event.type = eventType(event.name);

  const declaration = { name: element.name, module: ENTRY };
  /** @type {Package['modules'][number]} */
  const module = {
    kind: 'javascript-module',
    path: ENTRY,
    declarations: [element],
    exports: [
      { kind: 'js', name: element.name, declaration },
      { kind: 'custom-element-definition', name: element.tagName ?? '', declaration },
    ],
  };
  return { manifest: { schemaVersion, modules: [module] }, element };
}
