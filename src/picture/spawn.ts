/** In the form that bundlers look for. The single-file build swaps this module for an inlined one. */
export function spawnWorker(): Worker {
  return new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
}
