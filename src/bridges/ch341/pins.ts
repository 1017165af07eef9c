import { badPins, DEFAULT_PINS, pinsInUse, resolvePins, type PinMap } from '../pins.js';

/** TxD is pin 8 and RxD is pin 9, as in the chip's own status word. */
export const FIRST_SERIAL_PIN = 8;

const STREAM_OUTPUTS = [0, 1, 2, 4];
const ANY_OUTPUT = [...STREAM_OUTPUTS, FIRST_SERIAL_PIN, FIRST_SERIAL_PIN + 1];

/** The SPI engine is fixed to D3 and D5, and D6 and D7 are inputs only. */
const USABLE: Partial<Record<string, readonly number[]>> = {
  cs: STREAM_OUTPUTS,
  cs2: ANY_OUTPUT,
  dc: ANY_OUTPUT,
  rst: ANY_OUTPUT,
  pwr: ANY_OUTPUT,
  busy: [...STREAM_OUTPUTS, 6, 7],
  sck: [3],
  din: [5],
};

export function resolveCh341Pins(chosen?: Partial<PinMap>): PinMap {
  const pins = resolvePins(DEFAULT_PINS.ch341, chosen);
  const needsPico = (field: string) =>
    badPins(`a CH341A cannot do ${field}. Leave it out, or use a Raspberry Pi Pico.`);
  if (pins.pwrActiveLow) throw needsPico('pwrActiveLow');
  for (const [line, pin] of pinsInUse(pins)) {
    const usable = USABLE[line];
    if (!usable) throw needsPico(line);
    if (!usable.includes(pin)) {
      throw badPins(`a CH341A cannot have ${line} on pin ${pin}. Use ${usable.join(', ')}.`);
    }
  }
  return pins;
}
