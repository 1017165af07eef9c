import { EpaperError } from '../core/errors.js';
import type { Ink } from '../core/image.js';
import { checkedPanel, type Controller, type Panel } from '../core/panel.js';
import { getPanel } from '../panels/index.js';
import type { Chip, Surroundings } from './chips/chip.js';
import { quirksOf } from './chips/quirks.js';
import { Ssd16xxChip } from './chips/ssd16xx/ssd16xx.js';
import { Jd796xxChip } from './chips/ultrachip/jd796xx.js';
import { Uc8159Chip } from './chips/ultrachip/uc8159.js';
import { Uc81xxChip } from './chips/ultrachip/uc81xx.js';
import { Connector } from './connector.js';
import { Glass, hasTwoChips, type GlassImage } from './glass/glass.js';
import { seededNoise } from './glass/plane.js';
import {
  checkFaults,
  checkOptions,
  checkVariations,
  type Faults,
  type PanelOptions,
} from './options.js';
import type { PanelPins } from './pins.js';
import { reportTo, type Report, type Violation } from './violations.js';

/** The options of a `VirtualPanel`. */
export interface VirtualPanelOptions extends PanelOptions {
  /** The time in ms, from any origin. The panel never waits; it only looks at this clock. */
  readonly now: () => number;
}

/** The model of each controller family. */
const MODELS: Record<Controller, new (around: Surroundings) => Chip> = {
  ssd16xx: Ssd16xxChip,
  uc81xx: Uc81xxChip,
  uc8159: Uc8159Chip,
  jd796xx: Jd796xxChip,
  spectra: Jd796xxChip,
};
/** The JD79667's, which is the largest. */
const OTP_BYTES = 0x1800;

/** A panel at its connector: pins in, glass out. */
export class VirtualPanel {
  /** The connector, for whatever plays the bridge. */
  readonly pins: PanelPins;
  /** What OTP and MTP reads return: seeded noise, since no real contents are published. */
  readonly otp: Uint8Array;
  readonly #connector: Connector;
  readonly #glass: Glass;
  readonly #violations: Violation[] = [];
  readonly #report: Report = reportTo(this.#violations);

  /** Takes a panel or its id. */
  constructor(panelOrId: Panel | string, options: VirtualPanelOptions) {
    checkOptions(options);
    const named = typeof panelOrId === 'string' ? getPanel(panelOrId) : checkedPanel(panelOrId);
    if (!Object.hasOwn(MODELS, named.controller)) {
      const message = `The simulator has no controller "${named.controller}". Use one of: ${Object.keys(MODELS).join(', ')}.`;
      throw new EpaperError('bad-argument', message);
    }
    const { now, temperature = 23, externalTemperature, supplyVolts = 3.3 } = options;
    const quirks = quirksOf(named);
    const panel = { ...named, chip: quirks.behavesAs ?? named.chip };
    const noise = seededNoise(options.seed ?? 0);
    this.otp = noise(OTP_BYTES);
    this.#glass = new Glass(panel);
    const around = {
      ...{ panel, quirks, temperature, externalTemperature, supplyVolts, now, noise },
      ...{ glass: this.#glass, otp: this.otp, report: this.#report },
      variations: checkVariations(options.variations),
      faults: () => this.#connector.faults,
    };
    const chips = (hasTwoChips(panel) ? [false, true] : [false]).map(
      (isSecond) => new MODELS[panel.controller]({ ...around, isSecond }),
    );
    this.pins = this.#connector = new Connector(chips, around, options.threeWire ?? false);
    this.setFaults(options.faults ?? {});
  }

  /** What the glass shows. It changes as a refresh ends. */
  glass(): GlassImage {
    this.#connector.catchUp();
    return this.#glass.image();
  }

  /** The ink of the frame around the picture. */
  get border(): Ink | undefined {
    this.#connector.catchUp();
    return this.#glass.border();
  }

  /** Always the same array, so it can be held on to, or emptied. */
  get violations(): Violation[] {
    this.#connector.catchUp();
    return this.#violations;
  }

  /** Whether the supplies that drive the ink are on. */
  get highVoltage(): boolean {
    return this.#connector.catchUp().some((chip) => chip.highVoltage);
  }

  /** Whether the panel is in deep sleep. */
  get asleep(): boolean {
    return this.#connector.catchUp().every((chip) => chip.asleep);
  }

  /** How many refreshes have run to their end. */
  get refreshes(): number {
    return Math.max(...this.#connector.catchUp().map((chip) => chip.refreshes));
  }

  /** How many pixels all refreshes have driven. A partial one with a wrong old picture adds too many. */
  get drivenPixels(): number {
    this.#connector.catchUp();
    return this.#glass.drivenPixels;
  }

  /** The earliest time at which BUSY can change by itself, so that a waiting caller can skip ahead. */
  get nextEventAt(): number {
    return Math.min(...this.#connector.catchUp().map((chip) => chip.nextEventAt));
  }

  /** Replaces the faults in force; `{}` mends the wiring. */
  setFaults(faults: Faults): void {
    this.#connector.setFaults(checkFaults(faults));
  }

  /** Says that the host has finished with the panel, which records whatever it left undone. */
  release(): void {
    for (const chip of this.#connector.catchUp()) chip.endCommand();
    if (this.highVoltage) {
      this.#report('high-voltage', 'The host let go of the panel with the high voltage on.');
    }
  }
}
