// Real Chromium, whose own navigator.usb and navigator.serial reach devices that Node plays. It
// needs Linux, and no USB bus, kernel module or system setting.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { CHROMIUM_ARGS, chromiumPath } from '../../../scripts/chromium.js';
import { idsOf, interfacesOf, type UsbConnection } from '../rp2040/usb.js';
import { Sysfs, ttyEntry, usbEntry, usbNodeName } from './sysfs.js';
import { serveTty } from './tty.js';
import { serveUsb } from './usbfs.js';

const SHIM_SOURCE = fileURLToPath(new URL('shim.c', import.meta.url));
const CDC_DATA = 0x0a;

export const RIG_RUNS_HERE = process.platform === 'linux';

/** What the profile holds once a user has picked these devices in both choosers. */
function preferences(origin: string, granted: UsbConnection[]) {
  const chosen = (separator: string) => {
    const objects = granted.map((usb) => ({
      name: usb.strings.product,
      [`vendor${separator}id`]: idsOf(usb).vendorId,
      [`product${separator}id`]: idsOf(usb).productId,
      [`serial${separator}number`]: usb.strings.serial,
    }));
    return { [`${origin},*`]: { setting: { 'chosen-objects': objects } } };
  };
  const exceptions = { usb_chooser_data: chosen('-'), serial_chooser_data: chosen('_') };
  return JSON.stringify({ profile: { content_settings: { exceptions } } });
}

/** A USB bus of its own, which a program sees when it is started with `env`. */
export function usbBus() {
  const folder = mkdtempSync(join(tmpdir(), 'epaper-rig-'));
  const [root, shim] = ['root', 'shim.so'].map((name) => join(folder, name));
  const flags = ['-shared', '-fPIC', '-Wall', '-Wextra', '-Werror', '-pthread'];
  execFileSync('gcc', [...flags, '-o', shim, SHIM_SOURCE, '-ldl']);
  const sysfs = new Sysfs(root);
  const env = { UMOCKDEV_DIR: root, LD_PRELOAD: `${shim}:libumockdev-preload.so.0` };
  let lastAddress = 1;

  /** Attaches a device, with a serial port if it has a CDC interface. */
  async function plug(usb: UsbConnection) {
    const address = ++lastAddress;
    const obstacles = { accessDenied: false, heldElsewhere: false };
    const entries = [usbEntry(usb, address)];
    const cuts = [await serveUsb(join(root, `${usbNodeName(address)}.sock`), usb, obstacles)];
    if (interfacesOf(usb.configurationDescriptor).some((one) => one.interfaceClass === CDC_DATA)) {
      const name = `ttyACM${address}`;
      const [socket, pty] = [join(root, `${name}.sock`), join(root, 'dev', name)];
      entries.push(ttyEntry(usb, address));
      cuts.push(await serveTty(socket, pty, usb, obstacles));
    }
    for (const entry of entries) sysfs.add(entry);
    return {
      obstacles,
      /** Ends the device's transfers. The browser hears of an unplug from this side, */
      cut: () => cuts.splice(0).forEach((cut) => cut()),
      /** and from this one, in either order. */
      remove: () => entries.splice(0).forEach((entry) => sysfs.remove(entry)),
    };
  }

  return { folder, env, plug, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** Starts a browser in which `origin` may use any device with the identity of one in `granted`. */
export async function launchWithDevices(origin: string, granted: UsbConnection[], options = {}) {
  const { folder, env, plug, remove } = usbBus();
  const profile = join(folder, 'profile');
  mkdirSync(join(profile, 'Default'), { recursive: true });
  writeFileSync(join(profile, 'Default/Preferences'), preferences(origin, granted));
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: chromiumPath(),
    args: CHROMIUM_ARGS,
    env: { ...process.env, ...env },
    ...options,
  });
  return { context, plug, close: () => context.close().then(remove) };
}
