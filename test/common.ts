import { paletteFor } from '../src/core/panel.js';

export const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** What the promise rejects with. Success fails the test. */
export async function failure(promise) {
  const outcome = await promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if (!('error' in outcome)) throw new Error(`It did not fail: ${JSON.stringify(outcome.value)}`);
  return outcome.error;
}

/** Every ink everywhere, with no symmetry and no repetition, so that any slip shows. */
export function speckles(panel, mode = 'full', seed = 1) {
  const { width, height } = panel;
  const count = paletteFor(panel, mode).length;
  const inks = new Uint8Array(width * height);
  for (let at = 0, state = seed; at < inks.length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    inks[at] = (state >>> 16) % count;
  }
  return { width, height, inks };
}

export function countDifferent(a: Uint8Array, b: Uint8Array): number {
  let count = Math.abs(a.length - b.length);
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) count++;
  return count;
}
