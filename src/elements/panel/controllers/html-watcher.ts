const MUTATIONS = { subtree: true, childList: true, characterData: true, attributes: true };
/** These change what HTML looks like without changing its DOM. */
const EVENTS = ['load', 'input', 'slotchange', 'transitionend', 'animationend'];
/** Drawing on a canvas fires nothing, so its pixels are compared this often. */
const CANVAS_CHECK_MS = 1000;

function contentOf(canvas: HTMLCanvasElement): string {
  try {
    return canvas.toDataURL();
  } catch {
    // The drawing names a tainted canvas in a warning.
    return '';
  }
}

/**
 * Calls back when the HTML under `root` changes, until the returned function is called. It uses no
 * animation frames, which a hidden tab lacks. Shadow roots and canvases that come later are not
 * seen, so watch again after each change.
 */
export function watchHtml(root: Element, onChange: () => void): () => void {
  const watching = new AbortController();
  const { signal } = watching;
  const observer = new MutationObserver(onChange);
  const trees = new Set<Element | ShadowRoot>([root]);
  const canvases = new Set<HTMLCanvasElement>();
  for (const tree of trees) {
    observer.observe(tree, MUTATIONS);
    for (const type of EVENTS) tree.addEventListener(type, onChange, { capture: true, signal });
    for (const node of [tree, ...tree.querySelectorAll('*')]) {
      if (node instanceof Element && node.shadowRoot) trees.add(node.shadowRoot);
      if (node instanceof HTMLSlotElement) node.assignedElements().forEach((one) => trees.add(one));
      if (node instanceof HTMLCanvasElement) canvases.add(node);
    }
  }
  document.fonts.addEventListener('loadingdone', onChange, { signal });

  const drawn = [...canvases].map(contentOf);
  const checkCanvases = (): void => {
    if ([...canvases].some((canvas, at) => contentOf(canvas) !== drawn[at])) onChange();
  };
  const timer = canvases.size ? setInterval(checkCanvases, CANVAS_CHECK_MS) : undefined;
  return () => {
    watching.abort();
    observer.disconnect();
    clearInterval(timer);
  };
}
