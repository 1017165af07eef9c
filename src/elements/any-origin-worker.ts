/**
 * Stands in for `Worker` in the script-tag bundle. A worker's script must come from the page's
 * origin, which the bundle often does not, so a foreign script is imported from a local one.
 */
export function AnyOriginWorker(url: URL, options?: WorkerOptions): Worker {
  if (url.origin === location.origin) return new globalThis.Worker(url, options);
  const importer = new Blob([`import ${JSON.stringify(url.href)};`], { type: 'text/javascript' });
  const local = URL.createObjectURL(importer);
  try {
    return new globalThis.Worker(local, options);
  } finally {
    URL.revokeObjectURL(local);
  }
}
