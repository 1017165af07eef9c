import { DEFAULT_SPI, type BridgeInfo } from '../../core/bridge.js';
import { EpaperError } from '../../core/errors.js';
import { hexByte } from '../../core/bytes.js';
import { badPins, pinsInUse, type PinMap } from '../pins.js';
import { field, u16, u32 } from './bytes.js';
import type { Connection } from './connection.js';
import { firmwareTooOld, INSTALL_STEP, notTheFirmware } from './failures.js';
import { encodeFrame } from './frames.js';
import { FEATURE, FRAME, PICO, PROTOCOL_VERSION, STATUS } from './protocol.js';

/** How long the firmware leaves a live panel to a page that does not answer its pings. */
const SILENCE_MS = 5000;
const TIMEOUT_SECONDS = 3;
const NO_PIN = 0xff;
const WELCOME_SIZE = 37;
const SMALLEST_PAYLOAD = 128;
/** Release 1 names no chip, which reads as 0, and runs only on the RP2040. */
const CHIPS: Record<number, BridgeInfo['chip']> = { 0: 'rp2040', 2040: 'rp2040', 2350: 'rp2350' };

/** What the firmware says of itself. */
export interface Firmware {
  readonly release: number;
  /** `FEATURE` bits. */
  readonly features: number;
  readonly chip: BridgeInfo['chip'];
  readonly maxPayload: number;
  readonly spiHz: number;
  readonly serialNumber: string;
}

/** A number too large for its field must not wrap round to a real pin. */
const pinByte = (pin?: number | null) =>
  typeof pin === 'number' ? Math.min(pin, NO_PIN - 1) : NO_PIN;
const pinMask = (pins: readonly number[] = []) =>
  u32(pins.reduce((mask, pin) => mask | (1 << Math.min(pin, 31)), 0));

/** Firmware ignores the fields of HELLO that it does not know, so it cannot refuse them itself. */
function checkFeatures(pins: PinMap, release: number, features: number): void {
  const needs: [isNeeded: unknown, bit: number, name: string][] = [
    [typeof pins.cs2 === 'number', FEATURE.secondSelect, 'a second chip select'],
    [typeof pins.busyLatch === 'number', FEATURE.busyLatch, 'a latched BUSY'],
    [pins.pwrActiveLow, FEATURE.pwrActiveLow, 'an active-low PWR'],
    [pins.useReservedPins, FEATURE.reservedPins, 'the use of GP23 to GP25 and GP29'],
    [pins.holdHigh?.length, FEATURE.heldPins, 'pins held at a level'],
    [pins.holdLow?.length, FEATURE.heldPins, 'pins held at a level'],
  ];
  const missing = needs.find(([isNeeded, bit]) => isNeeded && !(features & bit));
  if (missing) throw firmwareTooOld(release, missing[2]);
}

function pinsError(pins: PinMap, usableMask: number, reservedMask: number): EpaperError {
  const has = (mask: number, pin: number) => pin < 32 && ((mask >>> pin) & 1) === 1;
  for (const [line, pin] of pinsInUse(pins)) {
    const isReserved = has(reservedMask, pin);
    if (has(usableMask, pin) || (isReserved && pins.useReservedPins)) continue;
    return badPins(
      isReserved
        ? `${line} is GP${pin}, which a Pico keeps for itself. Use a pin of its header. On another board, give its id as the board option, or set useReservedPins.`
        : `${line} is GP${pin}, which this board does not offer. Use a pin of its header.`,
    );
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
  const [release, features] = [field(welcome, 7, 2), field(welcome, 9, 2)];
  const maxPayload = field(welcome, 11, 2);
  if (status === STATUS.wrongVersion || oldest > PROTOCOL_VERSION || newest < PROTOCOL_VERSION) {
    throw wrongVersion(oldest, newest);
  }
  if (status === STATUS.inUse) {
    const message = `Another page or program is refreshing through this ${PICO}. Wait for it to finish, and connect again.`;
    throw new EpaperError('device-in-use', message);
  }
  checkFeatures(pins, release, features);
  if (status === STATUS.badPins)
    throw pinsError(pins, field(welcome, 17, 4), field(welcome, 39, 4));
  if (status !== STATUS.ok || welcome.length < WELCOME_SIZE || maxPayload < SMALLEST_PAYLOAD) {
    throw notTheFirmware();
  }
  const id = Array.from(welcome.subarray(29, WELCOME_SIZE), hexByte);
  return {
    release,
    features,
    chip: CHIPS[field(welcome, 37, 2)],
    maxPayload,
    spiHz: field(welcome, 25, 4),
    serialNumber: id.join('').toUpperCase(),
  };
}

/** Starts a session. The nonce tells our answer from whatever an earlier page left unread. */
export function handshake(connection: Connection, pins: PinMap): Promise<Firmware> {
  const nonce = Math.floor(Math.random() * 2 ** 32);
  const hello = encodeFrame(FRAME.hello, 0, 0, [
    ...u32(nonce),
    PROTOCOL_VERSION,
    ...[pins.cs, pins.dc, pins.rst, pins.busy, pins.sck, pins.din, pins.pwr].map(pinByte),
    ...u16(SILENCE_MS),
    ...u32(DEFAULT_SPI.hz),
    ...[pins.cs2, pins.busyLatch].map(pinByte),
    (pins.pwrActiveLow ? 1 : 0) | (pins.useReservedPins ? 2 : 0),
    ...pinMask(pins.holdHigh),
    ...pinMask(pins.holdLow),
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
