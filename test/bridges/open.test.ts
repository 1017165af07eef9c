import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { bridgeSupport, openBridge, reconnectBridge, requestBridge } from '../../src/index.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import { plugPico } from '../rigs/rp2040/index.js';
import { PANEL } from './programs.js';

const AGENTS = {
  Linux: 'Mozilla/5.0 (X11; Linux x86_64)',
  Windows: 'Mozilla/5.0 (Windows NT 10.0; Win64; x64)',
  macOS: 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)',
  ChromeOS: 'Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)',
  Android: 'Mozilla/5.0 (Linux; Android 10; K)',
};

afterEach(() => vi.unstubAllGlobals());

const ch341 = (fields = {}) => Object.assign(ch341WithPanel(PANEL).device, fields);
const failing = (code: string, message: RegExp) => ({
  name: 'EpaperError',
  code,
  message: expect.stringMatching(message),
});
const refuse = (name: string) => () => Promise.reject(new DOMException('', name));

async function pico() {
  const plugged = await plugPico();
  onTestFinished(() => plugged.unplug());
  return plugged;
}

function browser({ usb = undefined, serial = undefined, ...rest }) {
  const api = (methods) => methods && Object.assign(new EventTarget(), methods);
  const navigator = { userAgent: AGENTS.Linux, usb: api(usb), serial: api(serial), ...rest };
  vi.stubGlobal('navigator', navigator);
  return navigator;
}

describe('openBridge', () => {
  it.each([
    ['Linux', /ATTR\{idVendor\}=="1a86", ATTR\{idProduct\}=="5512", TAG\+="uaccess".*raw-usb/],
    ['Windows', /WinUSB driver to 1a86:5512 with Zadig/],
    ['macOS', /CH341A\. Close any other tab/],
    ['ChromeOS', /CH341A\. Close any other tab/],
    ['Android', /prompt that Android shows/],
  ])('gives the step for denied access on %s', async (system, step) => {
    browser({ userAgent: AGENTS[system] });
    await expect(openBridge(ch341({ deniesAccess: true }))).rejects.toMatchObject({
      ...failing('access-denied', step),
      cause: { name: 'SecurityError' },
    });
  });

  it.each([
    ['Linux', /modprobe -r spi_ch341/],
    ['Windows', /CH341A\. Close any other tab/],
  ])('gives the step for a claimed interface on %s, and then opens', async (system, step) => {
    browser({ userAgent: AGENTS[system] });
    const device = ch341({ isClaimedElsewhere: true });
    await expect(openBridge(device)).rejects.toMatchObject(failing('device-in-use', step));
    expect(device.opened).toBe(false);
    device.isClaimedElsewhere = false;
    expect((await openBridge(device)).info.kind).toBe('ch341');
  });

  it.each([
    [0x1a86, 0x5523, 'wrong-jumper', /jumpered for serial.*1-2/],
    [0x1a86, 0x5584, 'wrong-jumper', /SDA and SCL/],
    [0x1a86, 0x7523, 'wrong-device', /CH340/],
    [0x2e8a, 0x0003, 'wrong-device', /bootloader\. Install/],
  ])('explains the ids %i:%i over either API', async (vendorId, productId, code, message) => {
    const port = { getInfo: () => ({ usbVendorId: vendorId, usbProductId: productId }) };
    for (const device of [ch341({ vendorId, productId }), port]) {
      await expect(openBridge(device)).rejects.toMatchObject(failing(code, message));
    }
  });

  it('writes nothing to an unknown device', async () => {
    const { device, endpoints } = ch341WithPanel(PANEL);
    device.productId = 0x55db;
    await expect(openBridge(device)).rejects.toMatchObject({ code: 'wrong-device' });
    expect([endpoints.counts.writes, device.opened]).toEqual([0, false]);
  });

  it.each([undefined, null, 'usb', {}])('refuses %o', async (value) => {
    await expect(openBridge(value)).rejects.toMatchObject(failing('bad-argument', /USBDevice/));
  });

  it('takes a device that is open, but gives it to one bridge only', async () => {
    const device = ch341();
    await device.open();
    const [first, second] = await Promise.allSettled([openBridge(device), openBridge(device)]);
    expect(second.reason).toMatchObject(failing('device-in-use', /already has/));
    await expect(openBridge(device)).rejects.toMatchObject({ code: 'device-in-use' });
    await first.value.run([{ op: 'sample', pull: 'up' }]);
  });

  it('closes a device that refuses to at first, as those of the usb package do', async () => {
    const device = (await pico()).usbDevice();
    const bridge = await openBridge(device);
    vi.spyOn(device, 'close').mockRejectedValueOnce(new Error('A request is pending.'));
    await bridge.close();
    expect(device.opened).toBe(false);
  });

  it('notices the unplug of an idle bridge, and not that of another device', async () => {
    const { usb } = browser({ usb: {} });
    const announce = (device) =>
      usb.dispatchEvent(Object.assign(new Event('disconnect'), { device }));
    const device = ch341();
    const bridge = await openBridge(device);
    announce(ch341());
    await bridge.run([]);
    device.unplug('event-first');
    announce(device);
    await bridge.closed;
    await expect(bridge.run([])).rejects.toMatchObject({ code: 'disconnected' });
  });
});

describe('requestBridge', () => {
  const ids = ({ filters }) =>
    filters.map((filter) =>
      Object.values(filter)
        .map((id) => id.toString(16))
        .join(':'),
    );

  it.each([
    [undefined, ['1a86:5512', '1a86:5523', '1a86:5584', '1209:1', '2e8a:3', '2e8a:f']],
    ['ch341', ['1a86:5512', '1a86:5523', '1a86:5584']],
    ['rp2040', ['1209:1', '2e8a:3', '2e8a:f']],
  ])('opens the chooser before any await, for the kind %s', async (kind, expected) => {
    const requestDevice = vi.fn(async () => ch341());
    browser({ usb: { requestDevice } });
    const opening = requestBridge({ kind, pins: { pwr: null } });
    expect(ids(requestDevice.mock.calls[0][0])).toEqual(expected);
    expect((await opening).info.hasPower).toBe(false);
  });

  it('uses Web Serial where there is no WebUSB', async () => {
    const port = (await pico()).serialPort();
    const requestPort = vi.fn(async () => port);
    browser({ serial: { requestPort } });
    const bridge = await requestBridge();
    expect(requestPort.mock.calls[0][0].filters).toContainEqual({
      usbVendorId: 0x1209,
      usbProductId: 0x0001,
    });
    expect(bridge.info.name).toMatch(/Web Serial/);
    await bridge.close();
  });

  it.each([
    ['a dismissed chooser', 'NotFoundError', true, failing('no-device', /No device was chosen/)],
    ['a missing click', 'SecurityError', false, failing('access-denied', /click handler/)],
    ['a barred frame', 'SecurityError', true, failing('no-browser-support', /allow="usb; serial"/)],
  ])('names %s', async (_, name, isActive, expected) => {
    browser({ usb: { requestDevice: refuse(name) }, userActivation: { isActive } });
    await expect(requestBridge()).rejects.toMatchObject(expected);
  });

  it.each([{ via: 'bluetooth' }, { kind: 'pico' }, { kind: 'ch341', via: 'serial' }])(
    'refuses %o',
    async (options) => {
      await expect(requestBridge(options)).rejects.toMatchObject({ code: 'bad-argument' });
      await expect(reconnectBridge(options)).rejects.toMatchObject({ code: 'bad-argument' });
    },
  );
});

describe('a browser that lacks an API', () => {
  const unsupported = (message: RegExp) => failing('no-browser-support', message);

  it('is told which browsers have it', async () => {
    browser({});
    expect(bridgeSupport()).toEqual({ usb: false, serial: false, reason: expect.any(String) });
    await expect(requestBridge()).rejects.toMatchObject(unsupported(/no WebUSB\. Use Chrome/));
    await expect(requestBridge({ via: 'serial' })).rejects.toMatchObject(unsupported(/Web Serial/));
    expect(await reconnectBridge()).toBeUndefined();
  });

  it('is offered a Pico if it has Web Serial', async () => {
    browser({ serial: {} });
    expect(bridgeSupport()).toMatchObject({ usb: false, serial: true });
    await expect(requestBridge({ kind: 'ch341' })).rejects.toMatchObject(unsupported(/Pico/));
  });

  it('is not blamed when the page is not secure', async () => {
    browser({});
    vi.stubGlobal('isSecureContext', false);
    await expect(requestBridge()).rejects.toMatchObject(unsupported(/https/));
  });
});

describe('reconnectBridge', () => {
  it('passes over what it cannot use, and gives each caller a device of its own', async () => {
    const devices = [ch341({ productId: 0x5523 }), ch341(), ch341()];
    browser({ usb: { getDevices: async () => devices } });
    expect(await reconnectBridge({ kind: 'rp2040' })).toBeUndefined();
    await Promise.all([reconnectBridge(), reconnectBridge()]);
    expect(devices.map(({ opened }) => opened)).toEqual([false, true, true]);
    expect(await reconnectBridge()).toBeUndefined();
  });

  it('says why a granted device will not open', async () => {
    browser({ usb: { getDevices: async () => [ch341({ deniesAccess: true })] } });
    await expect(reconnectBridge()).rejects.toMatchObject({ code: 'access-denied' });
  });

  it('falls back to a Pico’s serial port, unless that Pico is in use over USB', async () => {
    const plugged = await pico();
    const [device, port] = [plugged.usbDevice(), plugged.serialPort()];
    browser({
      usb: { getDevices: async () => [device] },
      serial: { getPorts: async () => [port] },
    });
    const overUsb = await reconnectBridge();
    expect([overUsb.info.name, await reconnectBridge()]).toEqual([
      expect.stringMatching(/WebUSB/),
      undefined,
    ]);
    await overUsb.close();
    device.heldElsewhere = true;
    await expect(reconnectBridge()).rejects.toMatchObject({ code: 'device-in-use' });
    device.accessDenied = true;
    const overSerial = await reconnectBridge();
    expect(overSerial.info.name).toMatch(/Web Serial/);
    await overSerial.close();
  });
});
