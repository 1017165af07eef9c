import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  expectPictureInNode,
  expectStrictTypes,
  install,
  run,
  scratchFolders,
  write,
} from './install.js';

const BUILD_TOOLS = [
  'typescript',
  'vite',
  '@custom-elements-manifest/analyzer',
  '@types/react',
  '@types/w3c-web-usb',
  '@types/w3c-web-serial',
];

describe('the package, installed from a git URL', () => {
  const { scratch, source, project } = scratchFolders();

  beforeAll(async () => {
    // npm installs every development package to run `prepare`; those for tests only cost time.
    const manifest = JSON.parse(readFileSync(join(source, 'package.json')));
    const tools = BUILD_TOOLS.map((name) => [name, manifest.devDependencies[name]]);
    manifest.devDependencies = Object.fromEntries(tools);
    write(source, { 'package.json': JSON.stringify(manifest) });

    const git = (...args) =>
      run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
    await git('init');
    await git('add', '.');
    await git('commit', '--quiet', '--no-gpg-sign', '--message', 'The working tree');
    await install(project, `git+${pathToFileURL(source)}`);
  }, 600_000);
  afterAll(() => rmSync(scratch, { recursive: true }));

  it('shows a picture on the simulator in Node', () => expectPictureInNode(project));

  it('compiles in a strict TypeScript project', () => expectStrictTypes(project));

  it('has the script-tag bundle', () => {
    expect(existsSync(join(project, 'node_modules/epaper-panel/dist/bundle/epaper-panel.js'))).toBe(
      true,
    );
  });
});
