import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { idsOf, type UsbConnection } from '../rp2040/usb.js';

/** A device as udev describes it. */
export interface Entry {
  subsystem: 'usb' | 'tty';
  path: string;
  uevent: string[];
  files: Record<string, string | Uint8Array>;
}

const LISTS = { usb: 'sys/bus/usb/devices', tty: 'sys/class/tty' };
const SUBSYSTEMS = { usb: 'sys/bus/usb', tty: 'sys/class/tty' };

export const usbNodeName = (address: number) => String(address).padStart(3, '0');

export function usbEntry(usb: UsbConnection, address: number): Entry {
  const node = `bus/usb/001/${usbNodeName(address)}`;
  return {
    subsystem: 'usb',
    path: `devices/usb1/1-${address}`,
    uevent: ['DEVTYPE=usb_device', `DEVNAME=${node}`, 'MAJOR=189', `MINOR=${address - 1}`],
    files: {
      descriptors: Buffer.concat([usb.deviceDescriptor, usb.configurationDescriptor]),
      ...usb.strings,
      busnum: '1',
      devnum: String(address),
      bConfigurationValue: '1',
    },
  };
}

export function ttyEntry(usb: UsbConnection, address: number): Entry {
  const [vendor, model] = Object.values(idsOf(usb)).map((id) => id.toString(16).padStart(4, '0'));
  return {
    subsystem: 'tty',
    path: `devices/virtual/tty/ttyACM${address}`,
    uevent: [
      `DEVNAME=ttyACM${address}`,
      'MAJOR=166',
      `MINOR=${address}`,
      `ID_VENDOR_ID=${vendor}`,
      `ID_MODEL_ID=${model}`,
      `ID_MODEL_ENC=${usb.strings.product?.replaceAll(' ', '\\x20')}`,
      `ID_SERIAL_SHORT=${usb.strings.serial}`,
    ],
    files: {},
  };
}

/** The folder that umockdev shows to the browser in place of /sys, /proc/tty and udev's events. */
export class Sysfs {
  #sequence = 0;

  constructor(readonly root: string) {
    for (const folder of [...Object.values(LISTS), 'dev', 'proc/tty']) {
      mkdirSync(join(root, folder), { recursive: true });
    }
    writeFileSync(join(root, 'proc/tty/drivers'), 'acm /dev/ttyACM 166 0-255 serial\n');
    // Chromium's child processes die without it.
    symlinkSync('/proc/self', join(root, 'proc/self'));
  }

  add(entry: Entry) {
    const folder = this.#folder(entry);
    mkdirSync(folder, { recursive: true });
    const files = { ...entry.files, uevent: entry.uevent.join('\n') + '\n' };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const link = (from: string, to: string) => symlinkSync(relative(dirname(from), to), from);
    link(join(folder, 'subsystem'), join(this.root, SUBSYSTEMS[entry.subsystem]));
    link(this.#listing(entry), folder);
    this.#announce('add', entry);
  }

  /** The files stay until the end, since the browser reads them when it gets the event. */
  remove(entry: Entry) {
    this.#announce('remove', entry);
    rmSync(this.#listing(entry));
  }

  #folder({ path }: Entry) {
    return join(this.root, 'sys', path);
  }

  #listing({ subsystem, path }: Entry) {
    return join(this.root, LISTS[subsystem], basename(path));
  }

  /** Each of the browser's udev monitors is a datagram socket, to which Node cannot send. */
  #announce(action: string, { path, subsystem, uevent }: Entry) {
    const head = [`${action}@/${path}`, `ACTION=${action}`, `DEVPATH=/${path}`];
    const fields = [...head, `SUBSYSTEM=${subsystem}`, `SEQNUM=${++this.#sequence}`, ...uevent];
    for (const name of readdirSync(this.root).filter((name) => /^event\d+$/.test(name))) {
      const target = `UNIX-SENDTO:${join(this.root, name)}`;
      spawnSync('socat', ['-u', 'STDIN', target], { input: fields.join('\0') + '\0' });
    }
  }
}
