import { quoted } from '../core/arguments.js';
import { EpaperError } from '../core/errors.js';
import type { PinMap } from '../core/pins.js';

export type { Line, PinMap } from '../core/pins.js';

/** How the panel is wired to the bridge. */
export interface BridgeOptions {
  /** The id of a ready-made board, which sets the pins. `boards` lists them. */
  readonly board?: string | undefined;
  /** The lines that are wired otherwise than the board, or else `DEFAULT_PINS`, says. */
  readonly pins?: Partial<PinMap> | undefined;
}

/** The wiring of each bridge when neither `board` nor `pins` is given. */
export const DEFAULT_PINS: { readonly ch341: PinMap; readonly rp2040: PinMap } = {
  ch341: { cs: 0, dc: 1, rst: 2, busy: 7, sck: 3, din: 5, pwr: 4 },
  rp2040: { cs: 9, dc: 8, rst: 12, busy: 13, sck: 10, din: 11, pwr: null },
};

const isPin = (value: unknown) => Number.isInteger(value) && (value as number) >= 0;
const PIN = { fits: isPin, wanted: "the pin's number, a whole number from 0" };
const PIN_OR_NONE = { ...PIN, fits: (value: unknown) => value === null || isPin(value) };
const FLAG = { fits: (value: unknown) => typeof value === 'boolean', wanted: 'true or false' };
const PIN_LIST = {
  fits: (value: unknown) => Array.isArray(value) && Array.from(value).every(isPin),
  wanted: 'a list of pin numbers',
};

const FIELDS: Record<keyof PinMap, typeof PIN> = {
  cs: PIN,
  dc: PIN,
  rst: PIN,
  busy: PIN,
  sck: PIN,
  din: PIN,
  pwr: PIN_OR_NONE,
  cs2: PIN_OR_NONE,
  pwrActiveLow: FLAG,
  busyLatch: PIN_OR_NONE,
  holdHigh: PIN_LIST,
  holdLow: PIN_LIST,
  useReservedPins: FLAG,
};

/** Each pin that a map uses, with the field that names it. */
export function pinsInUse(pins: PinMap): [field: string, pin: number][] {
  return Object.entries<unknown>({ ...pins }).flatMap(([field, value]) =>
    [value]
      .flat()
      .flatMap((pin): [string, number][] => (typeof pin === 'number' ? [[field, pin]] : [])),
  );
}

/** Lays the user's pins over the defaults. Which pin can do which job is each bridge's to check. */
export function resolvePins(defaults: PinMap, chosen?: Partial<PinMap>): PinMap {
  const given = Object.entries<unknown>(chosen ?? {}).filter(([, value]) => value !== undefined);
  for (const [field, value] of given) {
    if (!Object.hasOwn(FIELDS, field)) {
      throw badPins(`"${field}" is not a line. Use ${Object.keys(FIELDS).join(', ')}.`);
    }
    const { fits, wanted } = FIELDS[field as keyof PinMap];
    if (!fits(value)) throw badPins(`${field} is ${quoted(value)}. Give ${wanted}.`);
  }
  const pins = { ...defaults, ...Object.fromEntries(given) };
  const fieldOnPin = new Map<number, string>();
  for (const [field, pin] of pinsInUse(pins)) {
    const other = fieldOnPin.get(pin);
    if (other) throw badPins(`${other} and ${field} share pin ${pin}. Give each its own.`);
    fieldOnPin.set(pin, field);
  }
  return pins;
}

export function badPins(problem: string): EpaperError {
  return new EpaperError('bad-argument', `The pin map cannot be used: ${problem}`);
}
