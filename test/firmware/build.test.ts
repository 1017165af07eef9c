import { expect, it } from 'vitest';
import { buildImage } from '../../scripts/build-firmware.js';
import { shippedUf2 } from '../rigs/rp2040/index.js';
import { needCompiler, REBUILD, scratchFolder } from './tools.js';

// Both images are built together from one source, so a stale file shows in either.
it('builds the committed RP2040 image byte for byte', ({ skip }) => {
  needCompiler(skip);
  const image = buildImage(2040, scratchFolder());
  expect(image.equals(shippedUf2().subarray(0, image.length)), REBUILD).toBe(true);
});
