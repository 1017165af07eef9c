import { html, nothing, type TemplateResult } from 'lit';
import { ref } from 'lit/directives/ref.js';
import type { DialogName, Page } from '../page.js';

interface Content {
  readonly title: string;
  /** These two stay in view while the body scrolls. */
  readonly head?: TemplateResult;
  readonly foot?: TemplateResult | undefined;
  readonly body: TemplateResult;
}

export function dialog(page: Page, name: DialogName, content: (page: Page) => Content) {
  const open = page.dialog === name;
  const close = () => page.dialog === name && page.close();
  const follow = (element?: Element) => {
    if (!(element instanceof HTMLDialogElement) || element.open === open) return;
    // Opening waits for the content, so that the browser can put the focus in it.
    if (open) queueMicrotask(() => element.showModal());
    else element.close();
  };
  const inside = ({ title, head, body, foot }: Content) =>
    html`<header>
        <h2 id="${name}-title">${title}</h2>
        <button type="button" class="close" aria-label="Close" @click=${close}>
          <svg viewBox="0 0 16 16" aria-hidden="true"><path d="m3 3 10 10M13 3 3 13" /></svg>
        </button>
        ${head}
      </header>
      <div class="body">${body}</div>
      ${foot ? html`<footer>${foot}</footer>` : nothing}`;

  return html`<dialog
    id=${name}
    closedby="any"
    aria-labelledby="${name}-title"
    @cancel=${close}
    ${ref(follow)}
  >
    ${open ? inside(content(page)) : nothing}
  </dialog>`;
}
