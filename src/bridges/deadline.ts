/** WebUSB has no timeouts. This rejects with `failure()` after `ms`; the work itself goes on. */
export async function withDeadline<T>(work: Promise<T>, ms: number, failure: () => Error) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(failure()), ms);
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
