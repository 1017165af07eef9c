import type { Rgb } from 'epaper-panel';

const KEY = 'epaper-panel:page';
const VERSION = 1;
export const MAX_TEXT_LENGTH = 400;

/** A setting's default, and the test that a stored value must pass. */
interface Field<T> {
  readonly initial: T;
  readonly accepts: (value: unknown) => boolean;
}

const choice = <const T extends readonly [unknown, ...unknown[]]>(
  ...values: T
): Field<T[number]> => ({ initial: values[0], accepts: (value) => values.includes(value) });

const flag = (initial: boolean): Field<boolean> => choice(initial, !initial);

const within = (min: number, max: number) => (value: unknown) =>
  typeof value === 'number' && value >= min && value <= max;

const amount = (initial: number, min: number, max: number): Field<number> => ({
  initial,
  accepts: within(min, max),
});

const text = (initial: string): Field<string> => ({
  initial,
  accepts: (value) => typeof value === 'string' && value.length <= MAX_TEXT_LENGTH,
});

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const table = <T>(accepts: Field<T>['accepts']): Field<Readonly<Record<string, T>>> => ({
  initial: {},
  accepts: (value) => isRecord(value) && Object.values(value).every(accepts),
});

const isRgb = (value: unknown) =>
  Array.isArray(value) && value.length === 3 && value.every(within(0, 255));
const isPin = (value: unknown) => value === null || within(0, 29)(value);

const FIELDS = {
  kind: choice('photo', 'badge', 'qr'),
  sample: text('lake'),
  caption: text(''),
  badgeHeading: text('Hello, my name is'),
  badgeName: text('Your Name'),
  badgeDetail: text('Ask me about e-paper'),
  badgeLink: text(''),
  qrText: text('https://example.com'),
  qrLabel: text('Scan me'),

  fit: choice('cover', 'contain', 'stretch', 'native'),
  cropX: amount(0.5, 0, 1),
  cropY: amount(0.5, 0, 1),
  rotate: choice('auto', 0, 90, 180, 270),
  mirror: flag(false),
  invert: flag(false),
  dither: choice('auto', 'floyd-steinberg', 'atkinson', 'ordered', 'none'),
  brightness: amount(0, -1, 1),
  contrast: amount(0, -1, 1),
  saturation: amount(0, -1, 1),
  sharpen: amount(0, 0, 1),

  panel: text('gdey0266f51h'),
  /** The JSON text of loaded definitions, by panel id. */
  customPanels: table<string>((value) => typeof value === 'string'),
  /** Replaced ink colours, by panel id and ink name. */
  inkColors: table<Rgb>(isRgb),
  mode: choice('auto', 'full', 'fast', 'partial', 'grey4'),

  board: choice('rp2040', 'ch341'),
  /** Pins that differ from the default, by board and signal. */
  pins: table<number | null>(isPin),
  spiHz: choice(4_000_000, 2_000_000, 1_000_000),
  threeWire: flag(false),
  busyWired: flag(true),
  dailyRefresh: flag(false),
};

export type Settings = { readonly [K in keyof typeof FIELDS]: (typeof FIELDS)[K]['initial'] };

/** Takes each stored value that is valid, and the default for the rest. */
function complete(stored: Record<string, unknown>): Settings {
  const entries = Object.entries(FIELDS).map(([key, { initial, accepts }]) => [
    key,
    accepts(stored[key]) ? stored[key] : initial,
  ]);
  return Object.fromEntries(entries) as Settings;
}

export const DEFAULTS = complete({});

export function loadSettings(): Settings {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(KEY) ?? '');
    return isRecord(stored) && stored.version === VERSION ? complete(stored) : DEFAULTS;
  } catch {
    return DEFAULTS;
  }
}

export function saveSettings(settings: Settings): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...settings }));
  } catch {
    // Blocked or full: the settings then last until the page closes.
  }
}

/** A copy of one of the settings' tables without some keys. */
export function without<T>(entries: Readonly<Record<string, T>>, keys: readonly string[]) {
  return Object.fromEntries(Object.entries(entries).filter(([key]) => !keys.includes(key)));
}
