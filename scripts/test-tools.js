// Installs the system packages that the tests need, where they are missing.
import { execFileSync } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { chromiumPath } from './chromium.js';
import { ensureSystemPackages } from './setup.js';
import { findProgram } from './system.js';

const program = (name) => () => findProgram(name);

/** A compiler prints a library's full path only when it has that library. */
const library = (compiler, file) => () =>
  findProgram(compiler) &&
  isAbsolute(execFileSync(compiler, [`-print-file-name=${file}`], { encoding: 'utf8' }));

/** For building the firmware and for the USB rig. Those tests skip on other systems. */
const ON_LINUX = {
  gcc: program('gcc'),
  'libc6-dev': library('gcc', 'crt1.o'),
  'gcc-arm-none-eabi': program('arm-none-eabi-gcc'),
  'libnewlib-arm-none-eabi': library('arm-none-eabi-gcc', 'libc.a'),
  'libstdc++-arm-none-eabi-newlib': library('arm-none-eabi-gcc', 'libstdc++.a'),
  cmake: program('cmake'),
  'ninja-build': program('ninja'),
  python3: program('python3'),
  cppcheck: program('cppcheck'),
  umockdev: program('umockdev-run'),
  socat: program('socat'),
};

ensureSystemPackages({
  chromium: chromiumPath,
  git: program('git'),
  ...(process.platform === 'linux' && ON_LINUX),
});
