import { checkedFields } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';

const FAULTS = [
  'noPanel',
  'powerLow',
  'busyFloating',
  'busyStuckHigh',
  'busyStuckLow',
  'resetNotWired',
  'dcStuck',
  'dcStuckLow',
  'csNotWired',
  'clockNotWired',
  'dataNotWired',
  'wrongInterfaceSwitch',
  'readsBlocked',
  'refreshHangs',
] as const;

/** Faults of the wiring or the panel. `docs/reference/simulator.md` says what each does on the wire. */
export type Faults = Readonly<Partial<Record<(typeof FAULTS)[number], boolean>>>;

/** Ways in which a healthy panel may differ from the model, since no source rules them out. */
export interface Variations {
  /** Asking for the temperature holds BUSY until the next reset. */
  readonly readsHang?: boolean | undefined;
  /** Every read gives noise. */
  readonly readsNonsense?: boolean | undefined;
  /** An SSD16xx does not hold BUSY high in deep sleep. */
  readonly busyLowInSleep?: boolean | undefined;
  /** BUSY floats instead of going high. */
  readonly busyNeedsPullUp?: boolean | undefined;
  /** The sensor gives -40 °C until power-on, on chips whose datasheet does not rule that out. */
  readonly temperatureNeedsPower?: boolean | undefined;
  /** Whether the two planes of RAM change places after a partial refresh, whatever the model says. */
  readonly swapsPlanes?: boolean | undefined;
  /** A reset pulse leaves noise in RAM. */
  readonly resetLosesRam?: boolean | undefined;
  /** BUSY stays active this long after each reset. */
  readonly startMs?: number | undefined;
  /** The chip takes no commands until it has had this many reset pulses in a row. */
  readonly resetPulses?: number | undefined;
  /** The chip misses a shorter reset pulse. */
  readonly shortestResetMs?: number | undefined;
  /** A longer pulse cuts the board's power, after which the chip needs another reset. */
  readonly resetCutsPowerMs?: number | undefined;
  /** Multiplies the time of every refresh. */
  readonly refreshTimeFactor?: number | undefined;
}

const VARIATIONS = {
  readsHang: 'boolean',
  readsNonsense: 'boolean',
  busyLowInSleep: 'boolean',
  busyNeedsPullUp: 'boolean',
  temperatureNeedsPower: 'boolean',
  swapsPlanes: 'boolean',
  resetLosesRam: 'boolean',
  startMs: 'number',
  resetPulses: 'number',
  shortestResetMs: 'number',
  resetCutsPowerMs: 'number',
  refreshTimeFactor: 'number',
} as const;

/** What `simulate` and `VirtualPanel` both take. */
export interface PanelOptions {
  /** What is wrong with the wiring or the panel at first. */
  readonly faults?: Faults | undefined;
  /** How this healthy panel differs from the model. */
  readonly variations?: Variations | undefined;
  /** What the chip's own sensor measures, in °C. Defaults to 23. */
  readonly temperature?: number | undefined;
  /** What an I²C sensor on the panel's connector measures, in °C. By default none is fitted. */
  readonly externalTemperature?: number | undefined;
  /** The supply that low-voltage detection sees. Defaults to 3.3. */
  readonly supplyVolts?: number | undefined;
  /** Fixes the noise in RAM at power-on, on damaged glass and in OTP. */
  readonly seed?: number | undefined;
  /** The interface switch is set to 9-bit words. */
  readonly threeWire?: boolean | undefined;
}

function assertKnown(what: string, given: object, names: readonly string[]): void {
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const message = `The simulator has no ${what} "${unknown}". Use one of: ${names.join(', ')}.`;
  throw new EpaperError('bad-argument', message);
}

export function checkFaults(faults: Faults): Faults {
  checkedFields('faults', faults, {});
  assertKnown('fault', faults, FAULTS);
  return { ...faults };
}

export function checkVariations(given: Variations = {}): Variations {
  const variations = checkedFields('variations', given, VARIATIONS);
  assertKnown('variation', given, Object.keys(VARIATIONS));
  for (const [name, value] of Object.entries(variations)) {
    if (typeof value === 'number') checkRange(name, value, 0, 60_000);
  }
  return variations;
}

export function checkRange(name: string, value: number | undefined, min: number, max: number) {
  if (value === undefined || (Number.isFinite(value) && value >= min && value <= max)) return;
  throw new EpaperError(
    'bad-argument',
    `The simulator's ${name} is ${value}. Give a number from ${min} to ${max}.`,
  );
}

export function checkOptions(options: PanelOptions): void {
  // The narrowest sensor, the UC8159's, holds no more.
  checkRange('temperature', options.temperature, -64, 63);
  checkRange('externalTemperature', options.externalTemperature, -128, 127);
  checkRange('supplyVolts', options.supplyVolts, 0, 6);
  checkRange('seed', options.seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}
