// Lists what a source tree offers to programs, one line for each thing that one could rely on.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import ts from 'typescript';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Types that callers build, so that a new required member would break them. */
const BUILT_BY_CALLERS =
  /Options$|Settings$|Device$|^(Bridge|BridgeInfo|RunResult|Panel|PanelDefinition|PinMap|InkImage|Pixels|Faults)$/;

function membersOf(checker, type, root) {
  const isPublic = (declaration) =>
    declaration.getSourceFile().fileName.startsWith(join(root, 'src')) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal');
  return checker
    .getPropertiesOfType(type)
    .filter(({ name, declarations = [] }) => !name.startsWith('#') && declarations.every(isPublic));
}

const isOptional = ({ flags }) => (flags & ts.SymbolFlags.Optional) !== 0;

const literalsOf = (type) =>
  (type.isUnion() ? type.types : [type]).filter((one) => one.isLiteral()).map(({ value }) => value);

function* describeExport(checker, exported, root) {
  const { name } = exported;
  const symbol =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  yield name;
  for (const value of literalsOf(type)) yield `${name} = ${value}`;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return;
  const members = membersOf(checker, type, root);
  for (const member of members) yield `${name}.${member.name}`;
  if (isType && BUILT_BY_CALLERS.test(name)) {
    const required = members.filter((member) => !isOptional(member)).map((member) => member.name);
    yield `${name} requires ${required.sort().join(', ') || 'nothing'}`;
  }
}

/** For each entry of the package: its exports, their members, and the values of their unions. */
export function entriesOf(root) {
  const entries = Object.entries(readJson(join(root, 'package.json')).exports);
  const sourceOf = ({ default: file = '' }) =>
    file && join(root, file.replace('dist', 'src').replace(/js$/, 'ts'));
  const { compilerOptions } = readJson(join(root, 'tsconfig.json'));
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root);
  const files = entries.map(([, target]) => sourceOf(target)).filter(Boolean);
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();

  return Object.fromEntries(
    entries.map(([entry, target]) => {
      if (!sourceOf(target)) return [entry, []];
      const module = checker.getSymbolAtLocation(program.getSourceFile(sourceOf(target)));
      const exports = checker.getExportsOfModule(module);
      return [entry, exports.flatMap((one) => [...describeExport(checker, one, root)]).sort()];
    }),
  );
}

const MANIFEST_LISTS = ['attributes', 'members', 'events', 'slots', 'cssParts', 'cssProperties'];

/** For each tag: what the custom elements manifest lists. */
export function elementsOf(root) {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-manifest-'));
  const analyzer = join(root, 'node_modules/@custom-elements-manifest/analyzer/cem.js');
  const flags = ['--config', 'scripts/manifest.config.js', '--outdir', relative(root, folder)];
  execFileSync(process.execPath, [analyzer, 'analyze', '--quiet', ...flags], { cwd: root });
  const { modules } = readJson(join(folder, 'custom-elements.json'));
  rmSync(folder, { recursive: true });
  const elements = modules.flatMap((module) => module.declarations).filter((one) => one.tagName);
  const namesIn = (element) =>
    MANIFEST_LISTS.flatMap((list) => (element[list] ?? []).map(({ name }) => `${list} ${name}`));
  return Object.fromEntries(elements.map((element) => [element.tagName, namesIn(element).sort()]));
}

/** What a program may assume of a listed panel. */
export function describePanel({ width, height, palette, controller }) {
  return `${width}×${height} ${controller} ${palette.map(({ name }) => name).join(' ')}`;
}
