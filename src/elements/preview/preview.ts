import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { property } from 'lit/decorators/property.js';
import { query } from 'lit/decorators/query.js';
import { state } from 'lit/decorators/state.js';
import { clamp } from '../../core/srgb.js';
import type { InkImage, Palette, Pixels } from '../../core/image.js';
import { paperPalette, toPixels } from '../../picture/export/preview.js';
import type { Rotation } from '../../picture/options.js';
import { numberOrWord } from '../attributes.js';
import { coalesce } from '../coalesce.js';
import { emit, type Point } from '../events.js';
import { nextTurn } from '../../core/tasks.js';
import { withDefaults, type Strings } from '../strings.js';
import { theme } from '../theme.js';
import { arrowStep, fingerSpread, followDrag, MAGNIFY_KEYS, wheelFactor } from './gestures.js';
import { paint, scaled, screenScale, uprightSize } from './paint.js';
import { styles } from './styles.js';

const CENTRE: Point = { x: 0.5, y: 0.5 };
const ROTATIONS = [0, 90, 180, 270] as const;
const MOST_MAGNIFIED = 100;
const PAINTED = [
  'image',
  'palette',
  'rotation',
  'original',
  'compare',
  'zoom',
  'realInks',
] as const;

/**
 * Shows a prepared picture upright, in its inks' colours, inside the panel's outline.
 *
 * @tag epaper-preview
 * @fires {CustomEvent<{ x: number, y: number }>} epaper-crop - The user moved the crop.
 * @fires {CustomEvent<{ magnify: number }>} epaper-magnify - The user zoomed in on the crop, or out.
 * @csspart viewport - The area that scrolls when zoomed.
 * @csspart frame - The panel's outline.
 * @csspart divider - The line between the original and the inks.
 * @cssprop --epaper-bezel - The colour of the panel's outline.
 */
export class EpaperPreview extends LitElement {
  static override styles = [theme, styles];

  /** The picture, in the panel's native orientation. */
  @property({ attribute: false }) image: InkImage | undefined;
  /** The inks, for an image that carries none. */
  @property({ attribute: false }) palette: Palette | undefined;
  /** How far the picture was turned to lie on the panel. The preview turns it back. */
  @property({ type: Number }) rotation: Rotation | undefined;
  /** The undithered picture, in the same size and orientation as `image`. */
  @property({ attribute: false }) original: Pixels | undefined;
  /** Shows `original` on the left of a movable divider. */
  @property({ type: Boolean }) compare = false;
  /** `fit`, or CSS pixels to a panel pixel. */
  @property({ converter: numberOrWord }) zoom: number | 'fit' = 'fit';
  /** Describes the picture to those who cannot see it. */
  @property() alt: string | undefined;
  /** The crop that the picture was prepared with. */
  @property({ attribute: false }) crop: Point | undefined;
  /** Panel pixels by which the picture overhangs. The crop moves along an axis that has any. */
  @property({ attribute: false }) cropRange: Point | undefined;
  /** The `magnify` that the picture was prepared with. */
  @property({ attribute: false }) magnify: number | undefined;
  /** Lets the wheel, a pinch and the + and - keys change `magnify`. */
  @property({ type: Boolean }) magnifiable = false;
  /** Shows the inks as measured. By default the panel's white looks as paper does in good light. */
  @property({ type: Boolean, attribute: 'real-inks' }) realInks = false;
  /** Replaces any of the words shown. */
  @property({ attribute: false }) strings: Partial<Strings> | undefined;

  @state() private split = 0.5;
  @query('.viewport') private viewport!: HTMLElement;
  @query('.frame') private frame!: HTMLElement;
  @query('.sheet') private sheet!: HTMLElement;
  @query('.inks') private inksCanvas!: HTMLCanvasElement;
  @query('.original') private originalCanvas!: HTMLCanvasElement;

  #resizes: ResizeObserver | undefined;
  #painted: Promise<void> | undefined;
  #cssScale = 1;
  /** During a pinch, the distance between the fingers. */
  #spread = 0;
  readonly #paintLatest = coalesce(() => this.#paint());

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes = new ResizeObserver(() => this.#repaint());
    // This box also changes when the window moves to a screen of another density.
    const seesDensity = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
    this.#resizes.observe(this, seesDensity ? { box: 'device-pixel-content-box' } : {});
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes?.disconnect();
  }

  protected override updated(changed: PropertyValues<this>): void {
    // Set from script, because a strict Content-Security-Policy forbids style attributes.
    this.sheet.style.setProperty('--_split', `${this.split * 100}%`);
    if (PAINTED.some((name) => changed.has(name))) this.#repaint();
  }

  protected override async getUpdateComplete(): Promise<boolean> {
    const isComplete = await super.getUpdateComplete();
    await this.#painted;
    return isComplete;
  }

  #repaint(): void {
    this.#painted = this.#paintLatest();
  }

  async #paint(): Promise<void> {
    await nextTurn();
    const { image, original, viewport, frame, sheet } = this;
    const rotation = ROTATIONS.find((degrees) => degrees === Number(this.rotation)) ?? 0;
    const palette = image?.palette ?? this.palette;
    if (!image || !palette || !this.hasUpdated) return;
    const room = {
      width: viewport.offsetWidth - (frame.offsetWidth - sheet.offsetWidth),
      height: viewport.offsetHeight - (frame.offsetHeight - sheet.offsetHeight),
    };
    if (room.width <= 0 || room.height <= 0) return;

    const upright = uprightSize(image, rotation);
    const scale = screenScale(upright, room, this.zoom);
    const colours = this.realInks ? palette : paperPalette(palette);
    await paint(this.inksCanvas, toPixels(image, colours), rotation, scale);
    this.#cssScale = scale / devicePixelRatio;
    const { width, height } = scaled(upright, scale);
    this.#resizeSheet(width / devicePixelRatio, height / devicePixelRatio);
    if (this.compare && original) await paint(this.originalCanvas, original, rotation, scale);
  }

  /** Keeps the same spot in the middle of the viewport. */
  #resizeSheet(width: number, height: number): void {
    const { viewport, sheet } = this;
    const x = (viewport.scrollLeft + viewport.clientWidth / 2) / viewport.scrollWidth;
    const y = (viewport.scrollTop + viewport.clientHeight / 2) / viewport.scrollHeight;
    Object.assign(sheet.style, { width: `${width}px`, height: `${height}px` });
    viewport.scrollTo(
      x * viewport.scrollWidth - viewport.clientWidth / 2,
      y * viewport.scrollHeight - viewport.clientHeight / 2,
    );
  }

  get #scrolls(): boolean {
    const { scrollWidth, clientWidth, scrollHeight, clientHeight } = this.viewport;
    return Number(this.zoom) > 0 && (scrollWidth > clientWidth || scrollHeight > clientHeight);
  }

  #moveCrop(from: Point, by: Point): void {
    const along = (axis: 'x' | 'y'): number =>
      this.cropRange?.[axis] ? clamp(from[axis] + by[axis], 0, 1) : from[axis];
    const crop = { x: along('x'), y: along('y') };
    const { x, y } = this.crop ?? CENTRE;
    if (this.#spread || (crop.x === x && crop.y === y)) return;
    this.crop = crop;
    emit(this, 'epaper-crop', crop);
  }

  /** An event that changes nothing is left to the page, which then scrolls. */
  #magnifyBy(factor: number, event: Event): void {
    const from = Number(this.magnify) || 1;
    const magnify = Number(clamp(from * factor, 1, MOST_MAGNIFIED).toPrecision(4));
    if (!this.magnifiable || this.#scrolls || magnify === from) return;
    if (event.cancelable) event.preventDefault();
    this.magnify = magnify;
    emit(this, 'epaper-magnify', { magnify });
  }

  /** Someone who only scrolls past the element must not change the picture. */
  readonly #onWheel = (event: WheelEvent): void => {
    const isMeant = event.ctrlKey || this.magnify !== undefined || this.matches(':focus-within');
    if (isMeant) this.#magnifyBy(wheelFactor(event), event);
    // Otherwise pinching out past 1 would go on to zoom the whole page.
    if (event.ctrlKey && this.magnifiable && !this.#scrolls) event.preventDefault();
  };

  readonly #onTouch = (event: TouchEvent): void => {
    const spread = fingerSpread(event);
    if (spread && this.#spread) this.#magnifyBy(spread / this.#spread, event);
    this.#spread = spread;
  };

  readonly #onSheetDown = (event: PointerEvent): void => {
    const { crop = CENTRE, cropRange, viewport } = this;
    const { scrollLeft, scrollTop } = viewport;
    if (this.#scrolls) {
      followDrag(event, ({ x, y }) => viewport.scrollTo(scrollLeft - x, scrollTop - y));
    } else if (cropRange) {
      const share = (moved: number, range: number): number => -moved / this.#cssScale / range;
      followDrag(event, ({ x, y }) =>
        this.#moveCrop(crop, { x: share(x, cropRange.x), y: share(y, cropRange.y) }),
      );
    }
  };

  readonly #onViewportKey = (event: KeyboardEvent): void => {
    const factor = MAGNIFY_KEYS[event.key];
    if (factor && !event.ctrlKey && !event.metaKey) this.#magnifyBy(factor, event);
    const step = arrowStep(event);
    if (!step || this.#scrolls || !this.cropRange?.[step.x ? 'x' : 'y']) return;
    event.preventDefault();
    this.#moveCrop(this.crop ?? CENTRE, step);
  };

  readonly #onDividerDown = (event: PointerEvent): void => {
    event.stopPropagation();
    const from = this.split;
    followDrag(event, ({ x }) => (this.split = clamp(from + x / this.sheet.offsetWidth, 0, 1)));
  };

  readonly #onDividerKey = (event: KeyboardEvent): void => {
    const step = arrowStep(event);
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    this.split = clamp(this.split + step.x - step.y, 0, 1);
  };

  protected override render(): TemplateResult {
    const strings = withDefaults(this.strings);
    const zoomed = Number(this.zoom) > 0;
    const crops = { 'crops-x': !!this.cropRange?.x, 'crops-y': !!this.cropRange?.y };
    const canCrop = crops['crops-x'] || crops['crops-y'];
    const takesKeys = !!this.image && (canCrop || zoomed || this.magnifiable);
    const classes = Object.entries({ zoomed, magnifiable: this.magnifiable, ...crops });
    const compares = this.compare && !!this.original;
    return html`
      <div
        class="viewport ${classes.flatMap(([name, isOn]) => (isOn ? name : [])).join(' ')}"
        part="viewport"
        tabindex=${takesKeys ? 0 : nothing}
        role=${takesKeys ? 'application' : nothing}
        aria-label=${takesKeys ? strings[zoomed ? 'zoomedLabel' : 'cropLabel'] : nothing}
        @keydown=${this.#onViewportKey}
      >
        <div class="frame" part="frame" ?hidden=${!this.image}>
          <div
            class="sheet"
            @pointerdown=${this.#onSheetDown}
            @wheel=${this.#onWheel}
            @touchstart=${this.#onTouch}
            @touchmove=${this.#onTouch}
            @touchend=${this.#onTouch}
            @touchcancel=${this.#onTouch}
          >
            <canvas class="inks" role="img" aria-label=${this.alt || strings.previewLabel}></canvas>
            <canvas class="original" ?hidden=${!compares}></canvas>
            ${compares ? this.#renderDivider(strings) : nothing}
          </div>
        </div>
      </div>
    `;
  }

  #renderDivider(strings: Strings): TemplateResult {
    return html`
      <span class="tag" ?hidden=${this.split === 0}>${strings.original}</span>
      <div
        class="divider"
        part="divider"
        role="slider"
        tabindex="0"
        aria-label=${strings.dividerLabel}
        aria-valuenow=${Math.round(this.split * 100)}
        @pointerdown=${this.#onDividerDown}
        @keydown=${this.#onDividerKey}
      ></div>
    `;
  }
}
