/** Lets the browser handle input and draw. A hidden tab has neither, and stretches timers. */
export async function nextTask(): Promise<void> {
  if (!document.hidden) await new Promise((resolve) => setTimeout(resolve));
}
