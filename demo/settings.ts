import type { Rgb } from 'epaper-panel';

const KEY = 'epaper-panel:page';
const VERSION = 2;
export const MAX_TEXT_LENGTH = 400;
export const MAX_URL_LENGTH = 2000;
export const MAX_MAGNIFY = 100;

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

const text = (initial: string, maxLength = MAX_TEXT_LENGTH): Field<string> => ({
  initial,
  accepts: (value) => typeof value === 'string' && value.length <= maxLength,
});

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const table = <T>(accepts: Field<T>['accepts']): Field<Readonly<Record<string, T>>> => ({
  initial: {},
  accepts: (value) => isRecord(value) && Object.values(value).every(accepts),
});

const isRgb = (value: unknown) =>
  Array.isArray(value) && value.length === 3 && value.every(within(0, 255));
const isPin = (value: unknown) => value === null || within(0, 29)(value);

const panelIds = (): Field<readonly string[]> => ({
  initial: [],
  accepts: (value) => Array.isArray(value) && value.every((id) => typeof id === 'string'),
});

/** The time between two live updates. 0 turns them off. */
const minutes = (initial: number) => amount(initial, 0, 24 * 60);

/** What an album keeps for each of its pictures. */
const PICTURE_FIELDS = {
  caption: text(''),
  /** A PDF has a fit of its own, since cropping a ticket or a label would cut off its code. */
  pdfFit: choice('contain', 'cover', 'stretch', 'native'),
  fit: choice('cover', 'contain', 'stretch', 'native'),
  cropX: amount(0.5, 0, 1),
  cropY: amount(0.5, 0, 1),
  magnify: amount(1, 1, MAX_MAGNIFY),
  margin: amount(0, 0, 1000),
  /** An ink's name, or `blur`. */
  background: text('white'),
  rotate: choice('auto', 0, 90, 180, 270),
  mirror: flag(false),
  invert: flag(false),
  tone: choice('auto', 'faithful'),
  dither: choice('auto', 'floyd-steinberg', 'atkinson', 'ordered', 'none'),
  brightness: amount(0, -1, 1),
  contrast: amount(0, -1, 1),
  saturation: amount(0, -1, 1),
  sharpen: amount(0, 0, 1),
};

const FIELDS = {
  kind: choice('photo', 'badge', 'qr', 'clock', 'url'),
  sample: text('lake'),
  /** The id of the album's picture that is shown. */
  albumPicture: text(''),
  slideshowMinutes: minutes(0),
  badgeHeading: text('Hello, my name is'),
  badgeName: text('Your Name'),
  badgeDetail: text('Ask me about e-paper'),
  badgeLink: text(''),
  qrText: text('https://example.com'),
  qrLabel: text('Scan me'),
  clockHours: choice('auto', 12, 24),
  clockMinutes: minutes(1),
  url: text('', MAX_URL_LENGTH),
  urlMinutes: minutes(15),
  /** Where live updates go while they run, so that they go on after a reload. */
  liveTarget: choice('none', 'simulator', 'usb', 'serial'),
  ...PICTURE_FIELDS,

  panel: text('gdey0266f51h'),
  /** The JSON text of loaded definitions, by panel id. */
  customPanels: table<string>((value) => typeof value === 'string'),
  /** Replaced ink colours, by panel id and ink name. */
  inkColors: table<Rgb>(isRgb),
  mode: choice('auto', 'full', 'fast', 'partial', 'grey4'),
  uncheckedPanels: panelIds(),
  /** The panels whose owner has been asked whether the glass looks right. */
  askedPanels: panelIds(),

  /** `rp2040` for a Pico, `ch341`, or the id of a ready-made board. */
  board: text('rp2040'),
  /** Pins that differ from the default, by kind of bridge and signal. */
  pins: table<number | null>(isPin),
  spiHz: choice(4_000_000, 2_000_000, 1_000_000),
  threeWire: flag(false),
  busyWired: flag(true),
  dailyRefresh: flag(false),
};

type Fields = Record<string, Field<unknown>>;
type Values<F extends Fields> = { readonly [K in keyof F]: F[K]['initial'] };
export type Settings = Values<typeof FIELDS>;
export type PictureSettings = Values<typeof PICTURE_FIELDS>;

/** Takes each stored value that is valid, and the default for the rest. */
function complete<F extends Fields>(fields: F, stored: Record<string, unknown>): Values<F> {
  const entries = Object.entries(fields).map(([key, { initial, accepts }]) => [
    key,
    accepts(stored[key]) ? stored[key] : initial,
  ]);
  return Object.fromEntries(entries) as Values<F>;
}

export const DEFAULTS = complete(FIELDS, {});

export const pictureSettings = (settings: Record<string, unknown>): PictureSettings =>
  complete(PICTURE_FIELDS, settings);

/** Version 1 had a CH341A's PWR on D4 unless told otherwise, and its user may have wired it so. */
function fromVersion1(settings: Settings): Settings {
  if (settings.board !== 'ch341') return settings;
  return { ...settings, pins: { 'ch341 pwr': 4, ...settings.pins } };
}

export function loadSettings(): Settings {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(KEY) ?? '');
    if (!isRecord(stored)) return DEFAULTS;
    if (stored.version === 1) return fromVersion1(complete(FIELDS, stored));
    return stored.version === VERSION ? complete(FIELDS, stored) : DEFAULTS;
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
