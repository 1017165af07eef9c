/**
 * Runs a task one call at a time. Calls made while it runs share a single next run, so a stream of
 * changes neither piles up nor starves the task, and the last change is always acted on.
 */
export function coalesce<T>(task: () => Promise<T>): () => Promise<T> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<T> | undefined;
  return () => {
    if (!next) {
      next = running.then(() => {
        next = undefined;
        return task();
      });
      running = next.catch(() => undefined);
    }
    return next;
  };
}
