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

export interface PanelOptions {
  readonly faults?: Faults | undefined;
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

export function checkFaults(faults: Faults): Faults {
  checkedFields('faults', faults, {});
  const unknown = Object.keys(faults).find((name) => !FAULTS.some((fault) => fault === name));
  if (unknown === undefined) return { ...faults };
  throw new EpaperError(
    'bad-argument',
    `The simulator has no fault "${unknown}". Use one of: ${FAULTS.join(', ')}.`,
  );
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
