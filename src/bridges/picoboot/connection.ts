// PICOBOOT, the vendor interface of the boot ROM (RP2040 datasheet 2.8.5, and the SDK's picoboot.h).
import { EpaperError } from '../../core/errors.js';
import type { BulkPipes } from '../claim.js';
import { withDeadline } from '../deadline.js';
import type { UsbInResult, UsbOutResult } from '../devices.js';
import { unplugged } from '../failures.js';
import type { Bootloader, BootloaderDevice, ControlSetup } from './device.js';
import { FLASH_START } from './uf2.js';

const MAGIC = 0x431fd10b;
const COMMAND_BYTES = 32;
const PACKET_BYTES = 64;
const STATUS_BYTES = 16;
/** As long as picotool allows a command. */
const TIMEOUT_MS = 10_000;
const REBOOT_DELAY_MS = 500;
/** The kind of REBOOT2 that picotool sends after loading. */
const FLASH_UPDATE = 4;

const GET_STATUS = 0x00;
const RESET_INTERFACE = 0x41;
const GET_COMMAND_STATUS = 0x42;

const COMMANDS = {
  'exclusive access': { id: 0x01, argumentBytes: 1 },
  reboot: { id: 0x02, argumentBytes: 12 },
  reboot2: { id: 0x0a, argumentBytes: 16 },
  erase: { id: 0x03, argumentBytes: 8 },
  read: { id: 0x84, argumentBytes: 8 },
  write: { id: 0x05, argumentBytes: 8 },
  'exit XIP': { id: 0x06, argumentBytes: 0 },
} as const;
type CommandName = keyof typeof COMMANDS;

const STATUS_NAMES = [
  'a transfer error',
  'unknown command',
  'bad argument size',
  'bad transfer length',
  'bad address',
  'bad alignment',
  'a write through the drive came between',
  'it is rebooting',
  'an unknown error',
  'invalid state',
  'not permitted',
];

export function flashFailed(problem: string, cause?: unknown): EpaperError {
  return new EpaperError('flash-failed', `${problem} Try again.`, { cause });
}

async function ok<T extends UsbOutResult>(transfer: Promise<T>): Promise<T> {
  const result = await transfer;
  if (result.status !== 'ok') throw new Error(`The transfer ended as ${String(result.status)}.`);
  return result;
}

async function received(transfer: Promise<UsbInResult>): Promise<DataView> {
  return (await ok(transfer)).data ?? new DataView(new ArrayBuffer(0));
}

/** Speaks to a boot ROM whose interface has been claimed. After a failure, close the device. */
export class Picoboot {
  readonly #device: BootloaderDevice;
  readonly #pipes: BulkPipes;
  readonly #bootloader: Bootloader;
  #token = 0;

  constructor(device: BootloaderDevice, pipes: BulkPipes, bootloader: Bootloader) {
    this.#device = device;
    this.#pipes = pipes;
    this.#bootloader = bootloader;
  }

  /** Clears what a failure left behind. Only this, or a restart, lets the drive be written again. */
  reset(): Promise<void> {
    return this.#attempt('reset', async () => {
      await this.#clearIfHalted('in', this.#pipes.endpointIn);
      await this.#clearIfHalted('out', this.#pipes.endpointOut);
      await ok(this.#device.controlTransferOut(this.#request(RESET_INTERFACE)));
    });
  }

  /** Locks the drive out and readies the flash. */
  async begin(): Promise<void> {
    await this.reset();
    await this.#command('exclusive access', [1]);
    await this.#command('exit XIP', []);
  }

  erase(address: number, length: number): Promise<void> {
    return this.#command('erase', [address, length]);
  }

  write(address: number, data: Uint8Array<ArrayBuffer>): Promise<void> {
    return this.#command('write', [address, data.length], data);
  }

  read(address: number, length: number): Promise<Uint8Array> {
    return this.#attempt('read', async () => {
      await this.#sendCommand('read', [address, length], length);
      const data = await received(this.#device.transferIn(this.#pipes.endpointIn, length));
      // The ROM takes any packet as the acknowledgement; picotool sends one byte.
      await this.#send(new Uint8Array(1));
      return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    });
  }

  reboot(): Promise<void> {
    return this.#bootloader.chip === 'RP2040'
      ? this.#command('reboot', [0, 0, REBOOT_DELAY_MS])
      : this.#command('reboot2', [FLASH_UPDATE, REBOOT_DELAY_MS, FLASH_START, 0]);
  }

  #command(name: CommandName, args: number[], data?: Uint8Array<ArrayBuffer>): Promise<void> {
    return this.#attempt(name, async () => {
      await this.#sendCommand(name, args, data?.length ?? 0);
      if (data) await this.#send(data);
      await ok(this.#device.transferIn(this.#pipes.endpointIn, PACKET_BYTES));
    });
  }

  #sendCommand(name: CommandName, args: number[], transferBytes: number): Promise<unknown> {
    const { id, argumentBytes } = COMMANDS[name];
    const packet = new DataView(new ArrayBuffer(COMMAND_BYTES));
    const words = [MAGIC, ++this.#token, id | (argumentBytes << 8), transferBytes, ...args];
    words.forEach((word, index) => packet.setUint32(4 * index, word, true));
    return this.#send(new Uint8Array(packet.buffer));
  }

  #send(data: Uint8Array<ArrayBuffer>): Promise<unknown> {
    return ok(this.#device.transferOut(this.#pipes.endpointOut, data));
  }

  #request(request: number): ControlSetup {
    const index = this.#pipes.interfaceNumber;
    return { requestType: 'vendor', recipient: 'interface', request, value: 0, index };
  }

  async #clearIfHalted(direction: 'in' | 'out', endpoint: number): Promise<void> {
    const index = direction === 'in' ? endpoint | 0x80 : endpoint;
    const status = await received(
      this.#device.controlTransferIn(
        { requestType: 'standard', recipient: 'endpoint', request: GET_STATUS, value: 0, index },
        2,
      ),
    );
    if (status.getUint8(0) & 1) await this.#device.clearHalt(direction, endpoint);
  }

  #attempt<T>(name: string, work: () => Promise<T>): Promise<T> {
    const explained = work().catch(async (cause: unknown) => {
      throw await this.#explain(name, cause);
    });
    const silent = () => flashFailed(`The Pico did not answer the ${name} command.`);
    return withDeadline(explained, TIMEOUT_MS, silent);
  }

  /** On Windows a stall looks like an unplug, so ask: a ROM that is still there gives a reason. */
  async #explain(name: string, cause: unknown): Promise<EpaperError> {
    try {
      const request = this.#request(GET_COMMAND_STATUS);
      const status = await received(this.#device.controlTransferIn(request, STATUS_BYTES));
      const reason = STATUS_NAMES[status.getUint32(4, true)] ?? 'an unknown error';
      return flashFailed(`The Pico refused the ${name} command (${reason}).`, cause);
    } catch {
      return unplugged(this.#bootloader.name, cause);
    }
  }
}
