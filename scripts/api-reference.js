// Writes the API reference from the source's comments. With --check, fails if it is out of date.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Application, Converter, OptionDefaults } from 'typedoc';
import { fail, ROOT } from './setup.js';

const FOLDER = join(ROOT, 'docs/reference/api');
const ENTRIES = ['index', 'elements/index', 'simulator/index', 'bridges/picoboot/index'];
/** These go into the elements' manifest, to which a test holds the element's own page. */
const MANIFEST_TAGS = ['@tag', '@slot', '@fires', '@csspart', '@cssprop', '@cssproperty'];
/** Members that are public only so that Lit can reach them. */
const FOR_LIT = /^(styles|shadowRootOptions|(dis)?connectedCallback)$/;

async function generate(out) {
  const app = await Application.bootstrapWithPlugins({
    name: 'API reference',
    entryPoints: ENTRIES.map((entry) => join(ROOT, `src/${entry}.ts`)),
    tsconfig: join(ROOT, 'tsconfig.build.json'),
    plugin: ['typedoc-plugin-markdown'],
    out,
    router: 'module',
    flattenOutputFiles: true,
    readme: 'none',
    logLevel: 'Warn',
    skipErrorChecking: true,
    disableSources: true,
    excludeExternals: true,
    excludeInternal: true,
    excludePrivate: true,
    excludeProtected: true,
    blockTags: [...OptionDefaults.blockTags, ...MANIFEST_TAGS],
    excludeTags: [...OptionDefaults.excludeTags, ...MANIFEST_TAGS],
    validation: { notDocumented: true, notExported: false },
    requiredToBeDocumented: ['Variable', 'Class', 'TypeAlias'],
    groupOrder: ['Functions', 'Classes', 'Variables', '*'],
    hidePageHeader: true,
    hideBreadcrumbs: true,
    useCodeBlocks: true,
    expandParameters: true,
    expandObjects: true,
    parametersFormat: 'table',
    classPropertiesFormat: 'table',
    interfacePropertiesFormat: 'table',
    typeAliasPropertiesFormat: 'table',
    typeDeclarationFormat: 'table',
    tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true },
  });
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    const forLit = Object.values(project.reflections).filter(({ name }) => FOR_LIT.test(name));
    for (const member of forLit) project.removeReflection(member);
  });
  const project = await app.convert();
  app.validate(project);
  await app.generateOutputs(project);
  return !app.logger.hasWarnings() && !app.logger.hasErrors();
}

const contentOf = (folder) =>
  readdirSync(folder)
    .map((name) => name + readFileSync(join(folder, name), 'utf8'))
    .join();

const isCheck = process.argv.includes('--check');
const out = isCheck ? mkdtempSync(join(tmpdir(), 'epaper-api-')) : FOLDER;
const isClean = await generate(out);
const isCurrent = contentOf(out) === contentOf(FOLDER);
if (isCheck) rmSync(out, { recursive: true });
if (!isClean) fail('Mend the comments named above.');
if (!isCurrent) fail('The API reference is out of date. Run "npm run docs", and commit it.');
