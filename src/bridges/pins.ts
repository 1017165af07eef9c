import { EpaperError } from '../core/errors.js';

/** The bridge's pin for each of the panel's lines: D0 to D7 on a CH341A, GP numbers on a Pico. */
export interface PinMap {
  readonly cs: number;
  readonly dc: number;
  readonly rst: number;
  readonly busy: number;
  readonly sck: number;
  readonly din: number;
  /** `null` where the driver board has no PWR pin, or it is tied high. */
  readonly pwr: number | null;
}

export interface BridgeOptions {
  /** The lines that are wired otherwise than `DEFAULT_PINS` says. */
  readonly pins?: Partial<PinMap> | undefined;
}

export const DEFAULT_PINS: { readonly ch341: PinMap; readonly rp2040: PinMap } = {
  ch341: { cs: 0, dc: 1, rst: 2, busy: 7, sck: 3, din: 5, pwr: 4 },
  rp2040: { cs: 9, dc: 8, rst: 12, busy: 13, sck: 10, din: 11, pwr: null },
};

/** Lays the user's pins over the defaults. Which pin can do which job is each bridge's to check. */
export function resolvePins(defaults: PinMap, chosen?: Partial<PinMap>): PinMap {
  const given = Object.entries<unknown>(chosen ?? {}).filter(([, pin]) => pin !== undefined);
  for (const [line, pin] of given) {
    if (!Object.hasOwn(defaults, line)) {
      throw badPins(`"${line}" is not a line. Use ${Object.keys(defaults).join(', ')}.`);
    }
    const isNumber = typeof pin === 'number' && Number.isInteger(pin) && pin >= 0;
    if (!isNumber && !(line === 'pwr' && pin === null)) {
      throw badPins(`${line} is ${String(pin)}. Give the pin's number, a whole number from 0.`);
    }
  }
  const pins = { ...defaults, ...Object.fromEntries(given) };
  const lineOnPin = new Map<number | null, string>();
  for (const [line, pin] of Object.entries(pins)) {
    const other = lineOnPin.get(pin);
    if (other) throw badPins(`${other} and ${line} share pin ${String(pin)}. Give each its own.`);
    lineOnPin.set(pin, line);
  }
  return pins;
}

export function badPins(problem: string): EpaperError {
  return new EpaperError('bad-argument', `The pin map cannot be used: ${problem}`);
}
