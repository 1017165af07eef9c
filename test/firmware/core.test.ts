import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fromRoot, need, scratchFolder, sourcesIn } from './tools.js';

const SEED = process.env.FUZZ_SEED ?? '1';
const ROUNDS = process.env.FUZZ_ROUNDS ?? '1000';
const STATUS_COUNT = 12;

it('survives fuzzing on the host, under ASan and UBSan', { timeout: 3_600_000 }, ({ skip }) => {
  need(skip, 'gcc');
  const fuzzer = join(scratchFolder(), 'fuzz');
  execFileSync('gcc', [
    ...['-std=c11', '-O1', '-g', '-Wall', '-Wextra', '-Werror'],
    ...['-fsanitize=address,undefined', '-fno-sanitize-recover=all'],
    ...['-I', fromRoot('firmware-bridge/core'), '-o', fuzzer],
    ...sourcesIn('firmware-bridge/core'),
    ...sourcesIn('test/firmware'),
  ]);
  // The core never allocates, and the leak checker cannot run in some containers.
  const env = { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' };
  const { status, stdout, stderr } = spawnSync(fuzzer, [SEED, ROUNDS], { encoding: 'utf8', env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });

  const { statusesSeen, reboots } = JSON.parse(stdout);
  expect(statusesSeen, 'the input reached every status').toBe(2 ** STATUS_COUNT - 1);
  expect(reboots).toBeGreaterThan(0);
});

it('passes cppcheck', ({ skip }) => {
  need(skip, 'cppcheck');
  const folders = ['core', 'rp2040', 'rp2040/usb'].map((name) => `firmware-bridge/${name}`);
  const { status, stderr } = spawnSync(
    'cppcheck',
    [
      ...['--quiet', '--std=c11', '--platform=arm32-wchar_t4', '--error-exitcode=1'],
      '--enable=warning,style,performance,portability',
      // A descriptor's members are read by the USB host.
      '--suppress=unusedStructMember:*/descriptors.c',
      ...folders.flatMap((folder) => ['-I', fromRoot(folder)]),
      ...folders.flatMap(sourcesIn),
    ],
    { encoding: 'utf8' },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
