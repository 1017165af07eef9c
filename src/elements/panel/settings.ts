import { LitElement } from 'lit';
import { property } from 'lit/decorators/property.js';
import type { InkImage, Palette } from '../../core/image.js';
import type { Mode, Panel } from '../../core/panel.js';
import type {
  Decoder,
  DisplayOptions,
  DitherMethod,
  Fit,
  Margin,
  Picture,
  PinMap,
  Rotation,
  Tone,
} from '../../index.js';
import type { SimulateOptions } from '../../simulator/index.js';
import { differs, json, numberOrWord, point } from '../attributes.js';
import type { Point } from '../events.js';
import type { Strings } from '../strings.js';
import { canChange, isSameAddress } from './controllers/snapshot.js';

/** What the element shows: the inks, the inks beside the original, or the simulated glass. */
export type View = 'preview' | 'compare' | 'glass';
/** Changes a prepared image, which lies in the panel's native orientation. */
export type Retouch = (
  image: InkImage,
  context: { readonly panel: Panel; readonly rotation: Rotation },
) => InkImage | Promise<InkImage>;

function isNewPicture(now: unknown, before: unknown): boolean {
  return canChange(now) || (now !== before && !isSameAddress(now, before));
}

/** The attributes and writable properties of `<epaper-panel>`. */
export abstract class PanelSettings extends LitElement {
  /** A listed panel's id or, as a property, a `Panel`. */
  @property({ hasChanged: differs }) panel: string | Panel | undefined;
  /** A custom panel, in place of `panel`: a URL, JSON text, a file or parsed JSON. */
  @property({ hasChanged: differs }) definition: string | object | undefined;
  /** A ready-made board's id. It sets the pins and, unless another is chosen, the panel. */
  @property() board: string | undefined;

  #src: string | undefined;
  #picture: Picture | InkImage | undefined;

  /** Called within the setter, so that a canvas is copied before its owner draws on it again. */
  protected abstract takePicture(picture: Picture | InkImage | undefined): void;

  /** The picture's URL. Setting it sets `picture`, and setting it again fetches it afresh. */
  @property()
  get src(): string | undefined {
    return this.#src;
  }
  set src(url: string | undefined) {
    if (url || this.picture === this.#src) this.picture = url || undefined;
    this.#src = url;
  }

  /** Anything that `prepare` takes. Set the same canvas or URL again to have it read afresh. */
  @property({ attribute: false, hasChanged: isNewPicture })
  get picture(): Picture | InkImage | undefined {
    return this.#picture;
  }
  set picture(picture: Picture | InkImage | undefined) {
    if (!isNewPicture(picture, this.#picture) && !isSameAddress(picture, this.#picture)) return;
    this.#picture = picture;
    this.takePicture(picture);
  }

  /** Reads the picture afresh every so many seconds. */
  @property({ converter: numberOrWord }) poll: number | undefined;
  /** Opens the files that the browser cannot, such as HEIC and PDF. */
  @property({ attribute: false }) decoder: Decoder | undefined;
  /** Describes the picture to those who cannot see it. */
  @property() alt: string | undefined;
  /** Clockwise, in degrees. By default, whichever fills more of the panel. */
  @property({ converter: numberOrWord }) rotate: Rotation | 'auto' | undefined;
  /** `contain`, the default, `cover`, `stretch` or `native`. */
  @property() fit: Fit | undefined;
  /** Which part stays in view when some is cut off, from 0 to 1 on each axis: `crop="0.5 0.2"`. */
  @property({ converter: point, hasChanged: differs }) crop: Point | undefined;
  /** Zooms in on `crop`, from 1 to 100. */
  @property({ converter: numberOrWord }) magnify: number | undefined;
  /** Panel pixels kept clear around the picture. The attribute takes one to four numbers, as CSS does. */
  @property({ hasChanged: differs }) margin: Margin | string | undefined;
  /** What fills the margin and the bars of `contain`: an ink's name, or `blur`. */
  @property() background: string | undefined;
  /** Swaps left and right. */
  @property({ type: Boolean }) mirror: boolean | undefined;
  /** `auto`, the default, `floyd-steinberg`, `atkinson`, `ordered` or `none`. */
  @property() dither: DitherMethod | undefined;
  /** `auto` suits a photograph's tones to the panel, and `faithful` keeps its light. */
  @property() tone: Tone | undefined;
  /** From -1 to 1. */
  @property({ converter: numberOrWord }) brightness: number | undefined;
  /** From -1 to 1. */
  @property({ converter: numberOrWord }) contrast: number | undefined;
  /** From -1 to 1. */
  @property({ converter: numberOrWord }) saturation: number | undefined;
  /** From 0 to 1. */
  @property({ converter: numberOrWord }) sharpen: number | undefined;
  /** Makes a negative. */
  @property({ type: Boolean }) invert: boolean | undefined;
  /** Replaces the inks' colours. The attribute takes JSON. */
  @property({ converter: json, hasChanged: differs })
  palette: Palette | undefined;
  /** Changes each prepared image before it is previewed or sent, as to stamp text on it. */
  @property({ attribute: false }) retouch: Retouch | undefined;

  /** The kind of refresh: `auto`, the default, `full`, `fast`, `partial` or `grey4`. */
  @property() mode: Mode | 'auto' | undefined;
  /** Which chooser `connect()` opens: `usb` or `serial`. */
  @property() via: 'usb' | 'serial' | undefined;
  /** Offers only this kind of bridge, `ch341` or `rp2040`, as is wise with `pins`. */
  @property({ attribute: 'bridge-kind' }) bridgeKind: 'ch341' | 'rp2040' | undefined;
  /** The bridge's pins that differ from the default, read on connecting. The attribute takes JSON. */
  @property({ converter: json }) pins: Partial<PinMap> | undefined;
  /** Passed to `Display`. The attribute takes JSON. */
  @property({ attribute: 'display-options', converter: json, hasChanged: differs })
  displayOptions: DisplayOptions | undefined;
  /** How long the chip stays awake after a refresh, so that the next sends only what changed. */
  @property({ attribute: 'keep-awake-ms', converter: numberOrWord }) keepAwakeMs:
    number | undefined;
  /** Never uses hardware. */
  @property({ type: Boolean, reflect: true }) simulate = false;
  /** Passed to `simulate`. Unless `speed` is given, time runs ten times as fast. */
  @property({ attribute: false, hasChanged: differs }) simulatorOptions:
    SimulateOptions | undefined;
  /** Connects to a device that the user has granted before, without the chooser. */
  @property({ type: Boolean, attribute: 'auto-connect' }) autoConnect = false;
  /** Sends every new picture, waiting when the panel has to rest. */
  @property({ type: Boolean, attribute: 'auto-send' }) autoSend = false;

  /** What the stage shows. With `auto` it turns to the glass on a simulated send. */
  @property({ useDefault: true }) view: View | 'auto' = 'auto';
  /** `fit`, or CSS pixels to a panel pixel. */
  @property({ converter: numberOrWord }) zoom: number | 'fit' = 'fit';
  /** Shows the inks as measured. By default the panel's white looks as paper does in good light. */
  @property({ type: Boolean, attribute: 'real-inks' }) realInks = false;
  /** Shows the picture alone, and takes no input from the user. */
  @property({ type: Boolean, attribute: 'preview-only', reflect: true }) previewOnly = false;
  /** Hides the status and the buttons. */
  @property({ type: Boolean, attribute: 'no-controls', reflect: true }) noControls = false;
  /** Takes no picture from the user. */
  @property({ type: Boolean, attribute: 'no-drop', reflect: true }) noDrop = false;
  /** Lets the user pick several files. `epaper-file` has them all, and the element shows the first. */
  @property({ type: Boolean }) multiple = false;
  /** Takes drops and pastes from the whole window. */
  @property({ type: Boolean, attribute: 'drop-anywhere' }) dropAnywhere = false;
  /** Replaces any of the words shown. The attribute takes JSON. */
  @property({ converter: json }) strings: Partial<Strings> | undefined;
}
