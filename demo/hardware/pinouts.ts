import { boards, DEFAULT_PINS, type Board, type Line, type Panel, type PinMap } from 'epaper-panel';
import type { Settings } from '../settings.js';

export type BridgeKind = keyof typeof DEFAULT_PINS;

/** The panel's lines, with the names that modules print beside them. */
export const LINES: readonly { line: Line; label: string; alias?: string }[] = [
  { line: 'din', label: 'DIN', alias: 'SDI, SDA' },
  { line: 'sck', label: 'CLK', alias: 'SCK, SCL' },
  { line: 'cs', label: 'CS' },
  { line: 'cs2', label: 'CS2', alias: 'CS_S' },
  { line: 'dc', label: 'DC', alias: 'D/C' },
  { line: 'rst', label: 'RST', alias: 'RES' },
  { line: 'busy', label: 'BUSY' },
  { line: 'pwr', label: 'PWR', alias: 'if it has one' },
];

/** A number is a pin that a line can use; a string is any other pin. */
export type Pad = number | string;

export interface Pinout {
  readonly name: string;
  /** From the USB end down. */
  readonly left: readonly Pad[];
  readonly right: readonly Pad[];
  label(pin: number): string;
  /** The pins that can carry a line. */
  choices(line: Line): number[];
}

const GND = 'GND';
const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);

const PICO_PINS = [...range(0, 22), 26, 27, 28];
const PICO_SPI_PINS: Partial<Record<Line, number[]>> = {
  sck: [2, 6, 10, 14, 18, 22, 26],
  din: [3, 7, 11, 15, 19, 27],
};

const CH341_NAMES = ['CS0', 'CS1', 'CS2', 'SCK', 'DOUT2', 'MOSI', 'DIN2', 'MISO', 'TXD', 'RXD'];
const CH341_OUTPUTS = [0, 1, 2, 4];
const CH341_PINS: Partial<Record<Line, number[]>> = {
  sck: [3],
  din: [5],
  busy: [6, 7],
  cs: CH341_OUTPUTS,
  cs2: CH341_OUTPUTS,
};

export const PINOUTS: Record<BridgeKind, Pinout> = {
  rp2040: {
    name: 'Pico or Pico 2',
    left: [0, 1, GND, 2, 3, 4, 5, GND, 6, 7, 8, 9, GND, 10, 11, 12, 13, GND, 14, 15],
    // prettier-ignore
    right: ['VBUS', 'VSYS', GND, 'EN', '3V3', 'VREF', 28, GND, 27, 26, 'RUN', 22, GND, 21, 20, 19, 18, GND, 17, 16],
    label: (pin) => `GP${pin}`,
    choices: (line) => PICO_SPI_PINS[line] ?? PICO_PINS,
  },
  ch341: {
    name: 'CH341A',
    left: range(0, 7),
    right: ['5V', '3V3', GND, 8, 9],
    label: (pin) => `${CH341_NAMES[pin] ?? ''}${pin < 8 ? ` (D${pin})` : ''}`,
    choices: (line) => CH341_PINS[line] ?? [...CH341_OUTPUTS, 8, 9],
  },
};

/** The library has no default for a second select. No common CH341A board brings D4 out for PWR. */
const SUGGESTED_PINS: Record<BridgeKind, PinMap> = {
  rp2040: { ...DEFAULT_PINS.rp2040, cs2: 14 },
  ch341: { ...DEFAULT_PINS.ch341, pwr: null, cs2: 4 },
};

export const bridgeKind = ({ board }: Settings): BridgeKind =>
  board === 'ch341' ? 'ch341' : 'rp2040';

export const readyMadeBoard = ({ board }: Settings): Board | undefined =>
  boards.find(({ id }) => id === board);

export const hasTwoSelects = (panel: Panel) => !!panel.bonding.twoSelects;

export const linesOf = (panel: Panel) =>
  LINES.filter(({ line }) => line !== 'cs2' || hasTwoSelects(panel));

export const pinKey = (kind: BridgeKind, line: Line) => `${kind} ${line}`;

/** The pin for each of the panel's lines, where the user wires them. */
export function pinMap(settings: Settings, panel: Panel): Partial<PinMap> {
  const kind = bridgeKind(settings);
  const entries = linesOf(panel).map(({ line }) => {
    const pin = settings.pins[pinKey(kind, line)];
    const possible =
      typeof pin === 'number'
        ? PINOUTS[kind].choices(line).includes(pin)
        : pin === null && line === 'pwr';
    return [line, possible ? pin : SUGGESTED_PINS[kind][line]] as const;
  });
  return Object.fromEntries(entries);
}
