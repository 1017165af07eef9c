// It imports nothing, so that Playwright can also pass it to a page as text.

/** Stops the page's timers and `performance.now()`. Returns a function that moves them on. */
export function fakeTimers(stub) {
  const timers = new Map();
  let [now, lastId] = [0, 1e6];
  stub(performance, 'now', () => now);
  for (const kind of ['Timeout', 'Interval']) {
    stub(window, `set${kind}`, (task, ms = 0) => {
      timers.set(++lastId, { task, at: now + ms, every: kind === 'Interval' && ms });
      return lastId;
    });
    stub(window, `clear${kind}`, (id) => timers.delete(id));
  }
  return (ms) => {
    const end = now + ms;
    for (;;) {
      const [id, timer] = [...timers].sort(([, a], [, b]) => a.at - b.at)[0] ?? [];
      now = Math.min(timer?.at ?? end, end);
      if (timer?.at !== now) return;
      if (timer.every) timer.at += timer.every;
      else timers.delete(id);
      timer.task();
    }
  };
}
