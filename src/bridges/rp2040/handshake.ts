import { DEFAULT_SPI } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import { hexByte } from '../../core/bytes.js';
import { badPins, pinsInUse, type PinMap } from '../pins.js';
import { field, u16, u32 } from './bytes.js';
import type { Connection } from './connection.js';
import { INSTALL_STEP, notTheFirmware } from './failures.js';
import { encodeFrame } from './frames.js';
import { FRAME, PICO, PROTOCOL_VERSION, STATUS } from './protocol.js';

/** How long the firmware leaves a live panel to a page that does not answer its pings. */
const SILENCE_MS = 5000;
const TIMEOUT_SECONDS = 3;
const NO_PIN = 0xff;
const WELCOME_SIZE = 37;
const SMALLEST_PAYLOAD = 128;

export interface Firmware {
  readonly maxPayload: number;
  readonly spiHz: number;
  readonly serialNumber: string;
}

function pinBytes({ cs, dc, rst, busy, sck, din, pwr }: PinMap): number[] {
  // A number too large for a byte must not wrap round to a real pin.
  return [cs, dc, rst, busy, sck, din, pwr].map((pin) =>
    pin === null ? NO_PIN : Math.min(pin, NO_PIN - 1),
  );
}

function pinsError(pins: PinMap, usableMask: number): EpaperError {
  for (const [line, pin] of pinsInUse(pins)) {
    if (pin > 31 || ((usableMask >>> pin) & 1) === 0) {
      return badPins(
        `${line} is GP${pin}, which this board does not offer. Use a pin of its header.`,
      );
    }
  }
  return badPins(
    `sck GP${pins.sck} and din GP${pins.din} are not the SCK and TX of one SPI block. Use 2 and 3, 6 and 7, 10 and 11, 14 and 15, 18 and 19, or 26 and 27.`,
  );
}

function wrongVersion(oldest: number, newest: number): EpaperError {
  const spoken = oldest === newest ? `version ${newest}` : `versions ${oldest} to ${newest}`;
  const update =
    oldest > PROTOCOL_VERSION ? 'Update the library, or go back to its firmware: ' : '';
  const message = `The firmware speaks protocol ${spoken}, and this library version ${PROTOCOL_VERSION}. ${update}${INSTALL_STEP}`;
  return new EpaperError('firmware-version', message);
}

function readWelcome(welcome: Uint8Array, pins: PinMap): Firmware {
  const status = field(welcome, 4, 1);
  const [oldest, newest] = [field(welcome, 5, 1), field(welcome, 6, 1)];
  const maxPayload = field(welcome, 11, 2);
  if (status === STATUS.wrongVersion || oldest > PROTOCOL_VERSION || newest < PROTOCOL_VERSION) {
    throw wrongVersion(oldest, newest);
  }
  if (status === STATUS.inUse) {
    const message = `Another page or program is refreshing through this ${PICO}. Wait for it to finish, and connect again.`;
    throw new EpaperError('device-in-use', message);
  }
  if (status === STATUS.badPins) throw pinsError(pins, field(welcome, 17, 4));
  if (status !== STATUS.ok || welcome.length < WELCOME_SIZE || maxPayload < SMALLEST_PAYLOAD) {
    throw notTheFirmware();
  }
  const id = Array.from(welcome.subarray(29, WELCOME_SIZE), hexByte);
  return { maxPayload, spiHz: field(welcome, 25, 4), serialNumber: id.join('').toUpperCase() };
}

/** Starts a session. The nonce tells our answer from whatever an earlier page left unread. */
export function handshake(connection: Connection, pins: PinMap): Promise<Firmware> {
  const nonce = Math.floor(Math.random() * 2 ** 32);
  const hello = encodeFrame(FRAME.hello, 0, 0, [
    ...u32(nonce),
    PROTOCOL_VERSION,
    ...pinBytes(pins),
    ...u16(SILENCE_MS),
    ...u32(DEFAULT_SPI.hz),
  ]);
  return connection.exchange({
    frames: [hello],
    onFrame({ type, payload }) {
      if (type !== FRAME.welcome || field(payload, 0, 4) !== nonce) return undefined;
      const firmware = readWelcome(payload, pins);
      connection.inSession = true;
      return firmware;
    },
    onSilence(seconds) {
      if (seconds >= TIMEOUT_SECONDS) throw notTheFirmware();
      connection.post(hello);
    },
  });
}
