import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const NOT_IN_A_CLONE = /(^|[\\/])node_modules$|^(\.git|\.cache|dist|site|firmware-bridge.build)$/;

/** Runs a command as a user's shell would: without what npm and Vitest put in the environment. */
export const run = (cwd, command, ...args) => runWith({}, cwd, command, ...args);

export async function runWith(variables, cwd, command, ...args) {
  const isOurs = /^(npm_config_local_prefix|npm_package_|npm_lifecycle_|NODE_ENV|VITEST|TEST$)/;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !isOurs.test(name)),
  );
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...env, ...variables } }))
      .stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A copy of the working tree with nothing built, and an empty project beside it. */
export function scratchFolders() {
  const scratch = mkdtempSync(join(tmpdir(), 'epaper-package-'));
  const [source, project] = [join(scratch, 'source'), join(scratch, 'project')];
  const filter = (path) => !NOT_IN_A_CLONE.test(relative(ROOT, path));
  cpSync(ROOT, source, { recursive: true, filter });
  write(project, { 'package.json': '{ "private": true, "type": "module" }' });
  return { scratch, source, project };
}

export function install(project, what) {
  return run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', what);
}

const SHOW_A_PICTURE = `
import { readFileSync } from 'node:fs';
import { Display } from 'epaper-panel';
import { simulate } from 'epaper-panel/simulator';
import { installFirmware } from 'epaper-panel/flasher';

const registeredEarly = 'customElements' in globalThis;
await import('epaper-panel/element');
const asset = (name) => readFileSync(new URL(import.meta.resolve('epaper-panel/' + name)));

const data = new Uint8Array(152 * 296 * 4).fill(255);
data.set([0, 0, 0], (5 * 152 + 3) * 4);
const { bridge, glass, violations } = simulate('gdem0266t90');
await new Display(bridge, 'gdem0266t90').show({ data, width: 152, height: 296 });
const { inks, palette } = glass();

console.log(JSON.stringify({
  blackAt: [...inks.keys()].filter((at) => palette[inks[at]].name === 'black'),
  violations,
  registeredEarly,
  flasher: typeof installFirmware,
  firmware: asset('firmware.uf2').toString('latin1', 0, 3),
  schema: '$schema' in JSON.parse(asset('panel.schema.json')),
}));
`;

export async function expectPictureInNode(project) {
  write(project, { 'show.js': SHOW_A_PICTURE });
  expect(JSON.parse(await run(project, process.execPath, 'show.js'))).toEqual({
    blackAt: [5 * 152 + 3],
    violations: [],
    registeredEarly: false,
    flasher: 'function',
    firmware: 'UF2',
    schema: true,
  });
}

const CONSUMER = `
import { Display, requestBridge, type InkImage } from 'epaper-panel';
import 'epaper-panel/element';
import { requestBootloader } from 'epaper-panel/flasher';
import { simulate } from 'epaper-panel/simulator';

await new Display(await requestBridge(), 'gdem0266t90').show(new Blob());
export const glass: InkImage = simulate('gdem0266t90').glass();
export const bootloader = await requestBootloader();

const element = document.createElement('epaper-panel');
element.addEventListener('epaper-error', ({ detail }) => detail.error.code === 'too-soon');
// @ts-expect-error: an event's detail is typed
element.addEventListener('epaper-done', ({ detail }) => detail.mode === 'slow');
// @ts-expect-error: so is a property
element.rotate = 45;
`;

/** What a strict compiler says of some files, with the package's declarations checked too. */
export async function typeErrors(project, folder, files, options = {}) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    module: 'nodenext',
    target: 'es2022',
    types: [],
    noEmit: true,
    skipDefaultLibCheck: true,
    ...options,
  };
  write(join(project, folder), { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  return run(project, process.execPath, tsc, '--project', folder).catch(({ message }) => message);
}

export async function expectStrictTypes(project, samples = []) {
  const files = Object.fromEntries([CONSUMER, ...samples].map((code, at) => [`${at}.ts`, code]));
  expect(await typeErrors(project, 'typed', files)).toBe('');
}
