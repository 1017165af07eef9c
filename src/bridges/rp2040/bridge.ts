import { getBoard } from '../../boards/index.js';
import type { Bridge, BridgeInfo, RunOptions, RunResult } from '../../core/bridge.js';
import { checkRun } from '../../core/check-run.js';
import type { Program } from '../../core/program.js';
import { Queue } from '../../core/tasks.js';
import type { SerialDevice, UsbDevice } from '../devices.js';
import { DEFAULT_PINS, resolvePins, type BridgeOptions } from '../pins.js';
import { Connection, type Link } from './connection.js';
import { firmwareTooOld } from './failures.js';
import { encodeFrame } from './frames.js';
import { handshake, type Firmware } from './handshake.js';
import { FEATURE, FRAME, PICO } from './protocol.js';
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
  const board = options.board === undefined ? undefined : getBoard(options.board);
  const pins = resolvePins(board?.pins ?? DEFAULT_PINS.rp2040, options.pins);
  const link = await openLink();
  const connection = new Connection(link);
  try {
    const firmware = await handshake(connection, pins);
    const { chip, release, serialNumber, spiHz } = firmware;
    return new Rp2040Bridge(connection, firmware, {
      kind: 'rp2040',
      name: `${board?.name ?? (chip === 'rp2350' ? `${PICO} 2` : PICO)} over ${link.name}`,
      chip,
      firmwareVersion: release,
      serialNumber,
      spiHz,
      // A shift register drives its output whatever becomes of the panel's BUSY.
      canPull: typeof pins.busyLatch !== 'number',
      hasPower: pins.pwr !== null,
      hasSecondSelect: typeof pins.cs2 === 'number',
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
  readonly #firmware: Firmware;
  readonly #queue = new Queue();
  #lastId = 0;

  constructor(connection: Connection, firmware: Firmware, info: BridgeInfo) {
    this.info = info;
    this.closed = connection.closed;
    this.#connection = connection;
    this.#firmware = firmware;
  }

  run(program: Program, options: RunOptions = {}): Promise<RunResult> {
    return this.#queue.add(() => {
      checkRun(program, options, this.info);
      const { maxPayload, features, release } = this.#firmware;
      if (options.spi?.selectPerCommand && !(features & FEATURE.selectPerCommand)) {
        throw firmwareTooOld(release, 'a single chip select for a command and its data');
      }
      const limits = { maxPayload, hasSecondSelect: this.info.hasSecondSelect };
      return runProgram(this.#connection, this.#nextId(), limits, program, options);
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
