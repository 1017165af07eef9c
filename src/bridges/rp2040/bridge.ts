import type { Bridge, BridgeInfo, RunOptions, RunResult } from '../../core/bridge.js';
import { checkRun } from '../../core/check-run.js';
import type { Program } from '../../core/program.js';
import { Queue } from '../../core/tasks.js';
import type { SerialDevice, UsbDevice } from '../devices.js';
import { DEFAULT_PINS, resolvePins, type BridgeOptions } from '../pins.js';
import { Connection, type Link } from './connection.js';
import { encodeFrame } from './frames.js';
import { handshake } from './handshake.js';
import { FRAME, PICO } from './protocol.js';
import { request, runProgram } from './run.js';
import { openSerialLink } from './serial-link.js';
import { openUsbLink } from './usb-link.js';

const LAST_PROGRAM_ID = 0xffff;

export function openRp2040Usb(device: UsbDevice, options: BridgeOptions = {}): Promise<Bridge> {
  return open(() => openUsbLink(device), options);
}

export function openRp2040Serial(port: SerialDevice, options: BridgeOptions = {}): Promise<Bridge> {
  return open(() => openSerialLink(port), options);
}

/** A failure leaves the device closed, ready for another try. */
async function open(openLink: () => Promise<Link>, options: BridgeOptions): Promise<Bridge> {
  const pins = resolvePins(DEFAULT_PINS.rp2040, options.pins);
  const link = await openLink();
  const connection = new Connection(link);
  try {
    const { maxPayload, serialNumber, spiHz } = await handshake(connection, pins);
    return new Rp2040Bridge(connection, maxPayload, {
      kind: 'rp2040',
      name: `${PICO} over ${link.name}`,
      serialNumber,
      spiHz,
      canPull: true,
      hasPower: pins.pwr !== null,
    });
  } catch (error) {
    await connection.close();
    throw error;
  }
}

class Rp2040Bridge implements Bridge {
  readonly info: BridgeInfo;
  readonly closed: Promise<void>;
  readonly #connection: Connection;
  readonly #maxPayload: number;
  readonly #queue = new Queue();
  #lastId = 0;

  constructor(connection: Connection, maxPayload: number, info: BridgeInfo) {
    this.info = info;
    this.closed = connection.closed;
    this.#connection = connection;
    this.#maxPayload = maxPayload;
  }

  run(program: Program, options: RunOptions = {}): Promise<RunResult> {
    return this.#queue.add(() => {
      checkRun(program, options);
      const framing = { id: this.#nextId(), maxPayload: this.#maxPayload };
      return runProgram(this.#connection, framing, program, options);
    });
  }

  close(): Promise<void> {
    return this.#endSession(FRAME.close).catch(() => undefined);
  }

  /** Makes the panel safe, restarts the Pico as its bootloader, and closes the bridge. */
  rebootToBootloader(): Promise<void> {
    return this.#endSession(FRAME.reboot);
  }

  #endSession(type: number): Promise<void> {
    return this.#queue.add(async () => {
      const id = this.#nextId();
      try {
        await request(this.#connection, { id, frames: [encodeFrame(type, id)] });
      } finally {
        await this.#connection.close();
      }
    });
  }

  #nextId(): number {
    return (this.#lastId = (this.#lastId % LAST_PROGRAM_ID) + 1);
  }
}
