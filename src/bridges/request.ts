import { getBoard } from '../boards/index.js';
import { checkedFields } from '../core/arguments.js';
import type { Bridge } from '../core/bridge.js';
import { EpaperError } from '../core/errors.js';
import { CH341, CH341_MODES } from './ch341/identity.js';
import { hasIds, idsOfPort, type SerialDevice, type UsbDevice, type UsbIds } from './devices.js';
import { errorName } from './failures.js';
import { openBridge } from './open.js';
import { BOOTLOADERS } from './picoboot/device.js';
import type { BridgeOptions } from './pins.js';
import { RP2040_IDS } from './rp2040/protocol.js';
import { bridgeSupport, FRAME_REFUSAL, obstacleTo, type Via } from './support.js';

/** Which devices to offer, and how the panel is wired to the one that is chosen. */
export interface RequestOptions extends BridgeOptions {
  /** Defaults to WebUSB where the browser has it. Only a Pico works over Web Serial. */
  readonly via?: Via | undefined;
  /** Offers only this kind of bridge, as is wise whenever `pins` is given. `rp2040` covers the RP2350. */
  readonly kind?: 'ch341' | 'rp2040' | undefined;
}

function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return;
  const message = `${name} is ${JSON.stringify(value)}. Use "${choices.join('" or "')}", or leave it out.`;
  throw new EpaperError('bad-argument', message);
}

/** Checks the options before any chooser opens. A ready-made board implies its kind of bridge. */
function checkedOptions(options: RequestOptions): RequestOptions {
  const kinds = { via: 'string', kind: 'string', board: 'string' } as const;
  const { via, kind, board } = checkedFields('options', options, kinds);
  checkChoice('via', via, ['usb', 'serial']);
  checkChoice('kind', kind, ['ch341', 'rp2040']);
  if (kind === 'ch341' && via === 'serial') {
    throw new EpaperError('bad-argument', 'A CH341A has no SPI over Web Serial. Use via: "usb".');
  }
  if (board === undefined) return options;
  const { name } = getBoard(board);
  if (kind === 'ch341') {
    throw new EpaperError('bad-argument', `A ${name} is no CH341A. Leave out kind or board.`);
  }
  return { ...options, kind: 'rp2040' };
}

/** The browser APIs that the options allow, best first. */
function apisFor({ via, kind }: RequestOptions): Via[] {
  if (via) return [via];
  return kind === 'ch341' ? ['usb'] : ['usb', 'serial'];
}

function idsFor({ kind }: RequestOptions, ch341: readonly UsbIds[], rp2040: readonly UsbIds[]) {
  const all = [...(kind === 'rp2040' ? [] : ch341), ...(kind === 'ch341' ? [] : rp2040)];
  return all.map(({ vendorId, productId }) => ({ vendorId, productId }));
}

function showChooser(via: Via, options: RequestOptions): Promise<UsbDevice | SerialDevice> {
  const filters = idsFor(options, CH341_MODES, [RP2040_IDS, ...BOOTLOADERS]);
  if (via === 'usb') return navigator.usb.requestDevice({ filters });
  return navigator.serial.requestPort({
    filters: filters.map((ids) => ({ usbVendorId: ids.vendorId, usbProductId: ids.productId })),
  });
}

/** For a chooser that gave no device. Browsers refuse a frame and a missing click alike. */
function chooserFailure(cause: unknown, hadClick: boolean): EpaperError {
  if (errorName(cause) === 'NotFoundError') {
    const message =
      'No device was chosen. If the list was empty, plug the bridge in with a cable that carries data; a Pico needs the bridge firmware first.';
    return new EpaperError('no-device', message, { cause });
  }
  if (hadClick) return new EpaperError('no-browser-support', FRAME_REFUSAL, { cause });
  const message =
    'The browser shows its device chooser only right after a click or a key press. Connect from a click handler, before any other await.';
  return new EpaperError('access-denied', message, { cause });
}

/** Shows the browser's chooser and opens the chosen device. Call it first in a click handler. */
export async function requestBridge(options: RequestOptions = {}): Promise<Bridge> {
  options = checkedOptions(options);
  const via = apisFor(options).find((api) => !obstacleTo(api));
  if (!via) {
    const reason = options.via === 'serial' ? obstacleTo('serial') : bridgeSupport().reason;
    throw new EpaperError('no-browser-support', String(reason));
  }
  const hadClick = (navigator as Partial<Navigator>).userActivation?.isActive ?? true;
  const chosen = await showChooser(via, options).catch((cause: unknown) => {
    throw chooserFailure(cause, hadClick);
  });
  return openBridge(chosen, options);
}

interface GrantedDevice {
  readonly device: UsbDevice | SerialDevice;
  readonly ids: UsbIds;
  readonly isOpen: boolean;
}

async function grantedDevices(via: Via): Promise<GrantedDevice[]> {
  if (via === 'usb') {
    const devices = await navigator.usb.getDevices();
    return devices.map((device) => ({ device, ids: device, isOpen: device.opened }));
  }
  const ports: SerialDevice[] = await navigator.serial.getPorts();
  return ports
    .filter((port) => port.connected !== false)
    .map((port) => ({ device: port, ids: idsOfPort(port), isOpen: port.readable !== null }));
}

/**
 * Opens a free device that the user has granted before, with no chooser and no click. Resolves to
 * `undefined` if there is none, and rejects if there is one but it will not open.
 */
export async function reconnectBridge(options: RequestOptions = {}): Promise<Bridge | undefined> {
  options = checkedOptions(options);
  const apis = apisFor(options).filter((api) => !obstacleTo(api));
  const wanted = idsFor(options, [CH341], [RP2040_IDS]);
  const failures: unknown[] = [];
  for (const via of apis) {
    // A frame without permission is refused even the list.
    const granted = await grantedDevices(via).catch(() => []);
    let isPicoTaken = false;
    for (const { device, ids, isOpen } of granted) {
      if (!wanted.some((one) => hasIds(ids, one))) continue;
      let isTaken = isOpen;
      try {
        if (!isOpen) return await openBridge(device, options);
      } catch (error) {
        failures.push(error);
        isTaken = error instanceof EpaperError && error.code === 'device-in-use';
      }
      isPicoTaken ||= isTaken && hasIds(ids, RP2040_IDS);
    }
    // Its serial port would open, and take the Pico away from whoever has it over USB.
    if (isPicoTaken) break;
  }
  if (failures.length > 0) throw failures[0];
  return undefined;
}
