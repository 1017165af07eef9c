// The numbers of the wire protocol. firmware-bridge/PROTOCOL.md gives their meaning.
import type { UsbIds } from '../devices.js';

export const PICO = 'Raspberry Pi Pico';

/** The firmware's default ids. They are pid.codes' shared test ids, so they prove nothing. */
export const RP2040_IDS: UsbIds = { vendorId: 0x1209, productId: 0x0001 };

export const PROTOCOL_VERSION = 1;

export const FRAME = {
  hello: 0x01,
  reboot: 0x02,
  begin: 0x03,
  steps: 0x04,
  end: 0x05,
  abort: 0x06,
  alive: 0x07,
  close: 0x08,
  welcome: 0x81,
  result: 0x82,
  input: 0x83,
  progress: 0x84,
  ping: 0x85,
  refused: 0x86,
} as const;

export const STEP = {
  power: 0x01,
  reset: 0x02,
  command: 0x03,
  data: 0x04,
  delay: 0x05,
  wait: 0x06,
  read: 0x07,
  sample: 0x08,
  arm: 0x09,
  disarm: 0x0a,
  select: 0x0b,
} as const;

/** The bits in WELCOME for what firmware release 1 lacked. */
export const FEATURE = {
  secondSelect: 0x01,
  selectPerCommand: 0x02,
  heldPins: 0x04,
  pwrActiveLow: 0x08,
  busyLatch: 0x10,
  reservedPins: 0x20,
} as const;

export const STATUS = {
  ok: 0,
  wrongVersion: 1,
  inUse: 2,
  badPins: 3,
  badArgument: 4,
  unsupported: 5,
  noSession: 6,
  damaged: 7,
  aborted: 8,
  interrupted: 9,
  noResponse: 10,
  busyTimeout: 11,
} as const;
