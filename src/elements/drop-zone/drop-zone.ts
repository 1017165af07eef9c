import { css, html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { property } from 'lit/decorators/property.js';
import { emit } from '../events.js';
import { withDefaults, type Strings } from '../strings.js';
import { theme } from '../theme.js';

const styles = css`
  :host {
    position: relative;
  }
  .prompt {
    display: grid;
    gap: 0.75rem;
    place-content: center;
    justify-items: center;
    height: 100%;
    padding: 1.5rem;
    border: 2px dashed var(--_border);
    border-radius: var(--_radius);
    color: var(--_muted);
    text-align: center;
  }
  .overlay {
    position: absolute;
    inset: 0;
    z-index: 1;
    display: grid;
    place-items: center;
    border: 2px dashed var(--_accent);
    border-radius: var(--_radius);
    background: color-mix(in srgb, var(--_surface) 90%, transparent);
    color: var(--_accent);
    font-size: 1.25rem;
    font-weight: 600;
    pointer-events: none;
  }
  :host([anywhere]) .overlay {
    position: fixed;
    inset: 0.5rem;
    z-index: 1000;
  }
`;

/**
 * Takes a file that is dropped, pasted or picked.
 *
 * @tag epaper-drop-zone
 * @slot - The area to drop on. Without content, a prompt and a button show.
 * @fires {CustomEvent<{ file: File, files: File[] }>} epaper-file - The user gave files, of any type.
 * @csspart prompt - The default content.
 * @csspart pick-button - The button in the default content.
 * @csspart overlay - Covers the zone while a file is dragged over it.
 */
export class EpaperDropZone extends LitElement {
  static override styles = [theme, styles];

  /** Takes drops and pastes from the whole window. */
  @property({ type: Boolean, reflect: true }) anywhere = false;
  /** Ignores drops and pastes. */
  @property({ type: Boolean, reflect: true }) disabled = false;
  /** What the file chooser offers, as on `<input>`. */
  @property() accept = 'image/*';
  /** Lets the file chooser give several files. */
  @property({ type: Boolean }) multiple = false;
  /** Set while a file is dragged over the zone. */
  @property({ type: Boolean, reflect: true }) dragging = false;
  /** Replaces any of the words shown. */
  @property({ attribute: false }) strings: Partial<Strings> | undefined;

  /** @internal A larger element to listen on, so that its border and padding count too. */
  area: HTMLElement = this;

  #listening: AbortController | undefined;
  /** Enter and leave also fire on the way from one child to the next, so they are counted. */
  #depth = 0;

  /** Opens the file chooser. Call it from a click or a key press. */
  pick(): void {
    if (!this.disabled) this.renderRoot.querySelector('input')?.click();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#listen();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listen();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('anywhere') || changed.has('disabled')) this.#listen();
  }

  #listen(): void {
    this.#listening?.abort();
    this.#setDepth(0);
    if (!this.isConnected || this.disabled) return;

    this.#listening = new AbortController();
    const options = { signal: this.#listening.signal };
    // The window hears last, so a zone that is aimed at comes before one that listens anywhere.
    const area: GlobalEventHandlers = this.anywhere ? window : this.area;
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      area.addEventListener(type, (event) => this.#onDrag(event), options);
    }
    // Browsers aim a paste at the selection, which need not be where the focus is.
    const pastes: GlobalEventHandlers = this.anywhere ? window : document;
    pastes.addEventListener('paste', (event) => this.#onPaste(event), options);
  }

  #setDepth(depth: number): void {
    this.#depth = Math.max(0, depth);
    this.dragging = this.#depth > 0;
  }

  #onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    if (event.type === 'drop') {
      this.#setDepth(0);
      this.#take(event, event.dataTransfer);
    } else if (event.type === 'dragleave') {
      this.#setDepth(this.#depth - 1);
    } else {
      event.preventDefault();
      event.dataTransfer.dropEffect = 'copy';
      if (event.type === 'dragenter') this.#setDepth(this.#depth + 1);
    }
  }

  #onPaste(event: ClipboardEvent): void {
    // Word processors copy a picture of the text along with it; a text field wants the text.
    const [target] = event.composedPath();
    const isTyping = target instanceof Element && target.matches(':read-write');
    if (isTyping && event.clipboardData?.types.includes('text/plain')) return;
    const isAimedHere = this.matches(':focus-within') || event.composedPath().includes(this.area);
    const isPointedAt = this.matches(':hover') && !isTyping;
    if (this.anywhere || isAimedHere || isPointedAt) this.#take(event, event.clipboardData);
  }

  #take(event: Event, data: DataTransfer | null): void {
    if (!data?.files.length || event.defaultPrevented) return;
    event.preventDefault();
    this.#announce([...data.files]);
  }

  #announce(files: File[]): void {
    const file = files.find(({ type }) => type.startsWith('image/')) ?? files[0];
    if (file) emit(this, 'epaper-file', { file, files });
  }

  readonly #onPicked = ({ target }: { target: HTMLInputElement }): void => {
    const files = [...(target.files ?? [])];
    // Otherwise picking the same file again would fire nothing.
    target.value = '';
    this.#announce(files);
  };

  protected override render(): TemplateResult {
    const strings = withDefaults(this.strings);
    return html`
      <slot>
        <div class="prompt" part="prompt">
          ${strings.dropPrompt}
          <button part="pick-button" ?disabled=${this.disabled} @click=${() => this.pick()}>
            ${strings.pick}
          </button>
        </div>
      </slot>
      <div class="overlay" part="overlay" ?hidden=${!this.dragging}>${strings.dropNow}</div>
      <input
        type="file"
        hidden
        accept=${this.accept}
        ?multiple=${this.multiple}
        @change=${this.#onPicked}
      />
    `;
  }
}
