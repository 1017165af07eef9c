import type { PanelPins } from '../../src/simulator/pins.js';

const hex = (byte: number) => byte.toString(16).padStart(2, '0');

/** A logic analyser on a panel's connector. It decodes the wire by itself, as SPI mode 0. */
export function tap(pins: PanelPins, now: () => number, { threeWire = false } = {}) {
  const levels = { cs: 1, rst: 1, sck: 0, dc: 0, sda: 1, pwr: 1 };
  const { set, shift } = { set: pins.set.bind(pins), shift: pins.shift.bind(pins) };
  let [word, bits, resetAt, isDataDriven] = [0, 0, 0, true];
  const seen = {
    levels,
    commands: [] as { code: number; data: number[]; at: number }[],
    /** The count of words in each select. */
    selects: [] as number[],
    /** Bits that were left over when the select rose. */
    strayBits: 0,
    resetPulsesMs: [] as number[],
    /** Each command as hex, such as "4f 27 01". */
    lines: () => seen.commands.map(({ code, data }) => [code, ...data].map(hex).join(' ')),
  };

  function clockIn(bit: number) {
    if (levels.cs === 1) return;
    word = (word << 1) | bit;
    if (++bits < (threeWire ? 9 : 8)) return;
    if (threeWire ? word > 0xff : levels.dc === 1) seen.commands.at(-1)?.data.push(word & 0xff);
    else seen.commands.push({ code: word, data: [], at: now() });
    seen.selects[seen.selects.length - 1]++;
    word = bits = 0;
  }

  pins.set = (pin, drive) => {
    // The driver boards pull CS and RST up.
    const level = drive ?? (pin === 'sck' ? levels.sck : 1);
    const [rises, falls] = [level > levels[pin], level < levels[pin]];
    levels[pin] = level;
    if (pin === 'sda') isDataDriven = drive !== undefined;
    if (pin === 'sck' && rises && isDataDriven) clockIn(levels.sda);
    if (pin === 'cs' && falls) seen.selects.push(0);
    if (pin === 'cs' && rises) [seen.strayBits, word, bits] = [seen.strayBits + bits, 0, 0];
    if (pin === 'rst' && falls) resetAt = now();
    if (pin === 'rst' && rises) seen.resetPulsesMs.push(now() - resetAt);
    set(pin, drive);
  };
  pins.shift = (bytes, hz) => {
    isDataDriven = true;
    for (const byte of Array.from(bytes)) {
      for (let bit = 7; bit >= 0; bit--) clockIn((byte >> bit) & 1);
    }
    shift(bytes, hz);
  };
  return seen;
}

/** Two chips that share every line but the select. On a read, each answers with its own level. */
export function tapTwoChips(now: () => number, options = {}) {
  const chips = [0, 1].map(() => ({ set() {}, shift() {} }));
  const taps = chips.map((chip) => tap(chip, now, options));
  let isDataReleased = false;
  const pins = {
    set(pin, level) {
      if (pin === 'sda') isDataReleased = level === undefined;
      if (pin !== 'cs2') chips[0].set(pin, level);
      if (pin !== 'cs') chips[1].set(pin === 'cs2' ? 'cs' : pin, level);
    },
    shift: (bytes, hz) => chips.forEach((chip) => chip.shift(bytes, hz)),
    busy: () => 1,
    sda: () => (isDataReleased ? taps[0].levels.cs : undefined),
  };
  return { pins, taps, lines: () => taps.map((each) => each.lines()) };
}
