// Runs once, ahead of this folder's tests: packs the working tree and installs it in a new project.
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { install, ROOT, run, scratchFolders } from './install.js';

/** What the examples install besides the package. */
const OTHER_PACKAGES = [
  'react',
  'react-dom',
  'pngjs',
  'usb',
  '@types/react',
  '@types/react-dom',
  '@types/node',
];

export default async function pack({ provide }) {
  const { scratch, source, project } = scratchFolders();
  const link = (path, into) => symlinkSync(join(ROOT, path), join(into, path), 'junction');
  link('node_modules', source);
  const packed = await run(source, 'npm', 'pack', '--silent');
  const tarball = join(source, packed.trim().split('\n').at(-1));
  await install(project, tarball);
  mkdirSync(join(project, 'node_modules/@types'), { recursive: true });
  for (const name of OTHER_PACKAGES) link(`node_modules/${name}`, project);
  provide('packed', { project, tarball, installed: join(project, 'node_modules/epaper-panel') });
  return () => rmSync(scratch, { recursive: true });
}
