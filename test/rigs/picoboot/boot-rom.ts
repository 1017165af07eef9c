import { NO_DATA, type Setup, type Transfer, type UsbConnection } from '../rp2040/usb.js';

const FLASH = 0x10000000;
const [PAGE, SECTOR] = [256, 4096];
const [OUT, IN] = [0x03, 0x84];
const STATUS = { ok: 0, unknown: 1, size: 2, length: 3, address: 4, alignment: 5, rebooting: 7 };
const RP2350 = 0x000f;
const COMMANDS = {
  0x01: { name: 'exclusive', argumentBytes: 1 },
  0x02: { name: 'reboot', argumentBytes: 12, isOnRp2350: false },
  0x0a: { name: 'reboot2', argumentBytes: 16, isOnRp2350: true },
  0x03: { name: 'erase', argumentBytes: 8 },
  0x84: { name: 'read', argumentBytes: 8, hasData: true },
  0x05: { name: 'write', argumentBytes: 8, hasData: true },
  0x06: { name: 'exitXip', argumentBytes: 0 },
};

const answer = (status: Transfer['status'], data = NO_DATA): Transfer => ({ status, data });

function configuration(withDrive: boolean) {
  const bulk = (address: number) => [7, 5, address, 2, 64, 0, 0];
  const drive = withDrive ? [9, 4, 0, 0, 2, 0x08, 6, 0x50, 0, ...bulk(0x81), ...bulk(0x02)] : [];
  const body = [...drive, 9, 4, +withDrive, 0, 2, 0xff, 0, 0, 0, ...bulk(OUT), ...bulk(IN)];
  return Uint8Array.of(9, 2, 9 + body.length, 0, 1 + +withDrive, 1, 0, 0x80, 250, ...body);
}

/**
 * The PICOBOOT interface of the boot ROM, from section 2.8.5 of the RP2040's datasheet and the Pico
 * SDK's picoboot.h. The product id 000f makes it an RP2350's. What the ROM refuses, it stalls; what
 * the ROM would let a careless host get away with is a violation.
 */
export class BootRom implements UsbConnection {
  readonly deviceDescriptor: Uint8Array;
  readonly configurationDescriptor: Uint8Array;
  readonly strings = { manufacturer: 'Raspberry Pi', product: 'RP2 Boot', serial: 'E0C9125B0D9B' };
  readonly violations: string[] = [];
  /** The names of the commands received. */
  readonly log: string[] = [];
  rebooting = false;
  /** Sees each valid command first. It may return a status to refuse it with, or `hang`. */
  onCommand: (name: string, address: number) => number | 'hang' | void = () => undefined;
  /** An offset in flash whose lowest bit can no longer be programmed. */
  wornOffset = -1;

  /** While it is set, the drive is write-protected. Closing the device does not clear it. */
  exclusive = false;

  #isRp2350: boolean;
  #interfaceNumber: number;
  #gone = false;
  #halted = new Set<number>();
  #flashReady = false;
  #status = new Uint32Array(4);
  /** What the ROM waits for next. Undefined means a command. */
  #phase: { send?: Uint8Array; receive?(data: Uint8Array): void } | undefined;
  #waiting = new Set<() => void>();

  constructor(
    readonly flash: Uint8Array,
    { productId = 0x0003, withDrive = true } = {},
  ) {
    const ids = [0x8a, 0x2e, productId, 0];
    this.deviceDescriptor = Uint8Array.of(18, 1, 0x10, 1, 0, 0, 0, 64, ...ids, 0, 1, 1, 2, 3, 1);
    this.configurationDescriptor = configuration(withDrive);
    this.#interfaceNumber = +withDrive;
    this.#isRp2350 = productId === RP2350;
  }

  unplug() {
    this.#gone = true;
    for (const end of this.#waiting) end();
  }

  async control({ requestType, request, index, length }: Setup) {
    if (this.#gone) return answer('gone');
    const ours = index === this.#interfaceNumber;
    if (requestType === 0x82 && request === 0) {
      return answer('ok', Uint8Array.of(+this.#halted.has(index), 0));
    }
    if (requestType === 0xc1 && request === 0x42 && ours && length === 16) {
      return answer('ok', new Uint8Array(this.#status.slice().buffer));
    }
    if (requestType === 0x02 && request === 1) this.#halted.delete(index);
    else if (requestType === 0x41 && request === 0x41 && ours) this.#resetInterface();
    else return answer('stall');
    return answer('ok');
  }

  async write(endpoint: number, data: Uint8Array, signal?: AbortSignal) {
    if (this.#gone) return answer('gone');
    if (this.#halted.has(endpoint)) return answer('stall');
    if (!this.#phase) this.#command(data);
    else if (this.#phase.receive) this.#phase.receive(data);
    else return this.#neverReady(signal);
    return answer('ok');
  }

  async read(endpoint: number, length: number, signal?: AbortSignal) {
    if (this.#gone) return answer('gone');
    if (this.#halted.has(endpoint | 0x80)) return answer('stall');
    const data = this.#phase?.send;
    // Data comes in full packets with no empty one after, so a longer read never ends.
    if (!data || (data.length > 0 && length > data.length)) return this.#neverReady(signal);
    if (length < data.length) this.violations.push('A read left data behind.');
    this.#phase = data.length > 0 ? { receive: () => (this.#phase = undefined) } : undefined;
    return answer('ok', data.slice(0, length));
  }

  #neverReady(signal?: AbortSignal) {
    return new Promise<Transfer>((resolve) => {
      this.#waiting.add(() => resolve(answer('gone')));
      signal?.addEventListener('abort', () => resolve(answer('cancelled')));
      if (this.#gone) resolve(answer('gone'));
    });
  }

  #resetInterface() {
    if (this.#halted.size > 0) this.violations.push('Without clearHalt the toggles fall apart.');
    this.#halted.clear();
    this.#status.fill(0);
    this.#phase = undefined;
    this.exclusive = false;
  }

  #command(packet: Uint8Array) {
    const words = packet.length === 32 ? new Uint32Array(packet.slice().buffer) : [];
    const [magic, token, header, transferBytes, address, size] = words;
    const command = magic === 0x431fd10b ? COMMANDS[header & 0xff] : undefined;
    let status: number | 'hang';
    if (!command || command.isOnRp2350 === !this.#isRp2350) status = STATUS.unknown;
    else if (((header >> 8) & 0xff) !== command.argumentBytes) status = STATUS.size;
    else if (transferBytes !== (command.hasData ? size : 0)) status = STATUS.length;
    else {
      this.log.push(command.name);
      status = this.onCommand(command.name, address) || this.#run(command.name, address, size);
    }
    if (status === 'hang') return void (this.#phase = {});
    this.#status.set([token, status, header & 0xff]);
    if (status !== STATUS.ok) this.#halted.add(IN).add(OUT);
  }

  #run(name: string, address: number, size: number) {
    if (this.rebooting) return STATUS.rebooting;
    if (this.#gone) return STATUS.unknown;
    if (name === 'exclusive') this.exclusive = (address & 0xff) !== 0;
    else if (name === 'exitXip') this.#flashReady = true;
    else if (!name.startsWith('reboot')) return this.#access(name, address, size);
    // REBOOT opens with where to start, and REBOOT2 with flags: 0 is normal, 4 a flash update.
    else if (address !== 0 && !(name === 'reboot2' && address === 4)) {
      this.violations.push('A reboot into something other than flash.');
    }
    this.rebooting = name.startsWith('reboot');
    this.#phase = { send: NO_DATA };
    return STATUS.ok;
  }

  #access(name: string, address: number, size: number) {
    if (address < FLASH || address + size > FLASH + 0x1000000) return STATUS.address;
    const unit = name === 'erase' ? SECTOR : PAGE;
    if (address % unit || size % unit) return STATUS.alignment;
    if (!this.#flashReady) this.violations.push(`${name} before leaving XIP.`);
    if (!this.exclusive) this.violations.push(`${name} while the drive could still write.`);
    // A flash chip ignores the address bits that it has no use for.
    const start = (address - FLASH) % this.flash.length;
    if (name === 'erase') this.flash.fill(0xff, start, start + size);
    if (name === 'write') this.#phase = { receive: (data) => this.#program(start, size, data) };
    else this.#phase = { send: name === 'read' ? this.flash.slice(start, start + size) : NO_DATA };
    return STATUS.ok;
  }

  /** Programming only clears bits, and the ROM does not look at the result. */
  #program(start: number, size: number, data: Uint8Array) {
    if (data.length !== size) this.violations.push('A write of another length than announced.');
    data.forEach(
      (byte, at) => (this.flash[start + at] &= byte | +(start + at === this.wornOffset)),
    );
    this.#phase = { send: NO_DATA };
  }
}
