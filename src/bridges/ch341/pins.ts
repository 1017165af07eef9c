import { badPins, DEFAULT_PINS, resolvePins, type Line, type PinMap } from '../pins.js';

/** TxD is pin 8 and RxD is pin 9, as in the chip's own status word. */
export const FIRST_SERIAL_PIN = 8;

const STREAM_OUTPUTS = [0, 1, 2, 4];
const ANY_OUTPUT = [...STREAM_OUTPUTS, FIRST_SERIAL_PIN, FIRST_SERIAL_PIN + 1];

/** The SPI engine is fixed to D3 and D5, and D6 and D7 are inputs only. */
const USABLE: Record<Exclude<Line, 'cs2'>, readonly number[]> = {
  cs: STREAM_OUTPUTS,
  dc: ANY_OUTPUT,
  rst: ANY_OUTPUT,
  pwr: ANY_OUTPUT,
  busy: [...STREAM_OUTPUTS, 6, 7],
  sck: [3],
  din: [5],
};

export function resolveCh341Pins(chosen?: Partial<PinMap>): PinMap {
  const pins = resolvePins(DEFAULT_PINS.ch341, chosen);
  for (const [line, usable] of Object.entries(USABLE)) {
    const pin = pins[line as keyof typeof USABLE];
    if (pin !== null && !usable.includes(pin)) {
      throw badPins(`a CH341A cannot have ${line} on pin ${pin}. Use ${usable.join(', ')}.`);
    }
  }
  return pins;
}
