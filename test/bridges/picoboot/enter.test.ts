import { afterEach, describe, expect, it, vi } from 'vitest';
import { installFirmware, rebootToBootloader } from '../../../src/bridges/picoboot/index.js';
import { requestBootloader } from '../../../src/bridges/picoboot/index.js';
import { openBridge } from '../../../src/index.js';
import { simulate } from '../../../src/simulator/index.js';
import { BootRom } from '../../rigs/picoboot/boot-rom.js';
import { Pico, shippedUf2 } from '../../rigs/rp2040/index.js';
import { BrowserUsbDevice } from '../../rigs/rp2040/usb-device.js';

afterEach(() => vi.unstubAllGlobals());

function chooserWith(...devices) {
  const requestDevice = async ({ filters }) => {
    const listed = devices.find(({ vendorId, productId }) =>
      filters.some((filter) => filter.vendorId === vendorId && filter.productId === productId),
    );
    if (!listed) throw new DOMException('No device selected.', 'NotFoundError');
    return listed;
  };
  vi.stubGlobal('navigator', { usb: { requestDevice }, userAgent: '' });
}

describe('requestBootloader', () => {
  it('points to the drive where there is no WebUSB', async () => {
    vi.stubGlobal('navigator', {});
    const message = expect.stringMatching(/no WebUSB.*RPI-RP2/);
    await expect(requestBootloader()).rejects.toMatchObject({
      code: 'no-browser-support',
      message,
    });
  });

  it('lists no Pico that is running a program', async () => {
    chooserWith({ vendorId: 0x2e8a, productId: 0x000a });
    const message = expect.stringContaining('Hold the BOOTSEL button');
    await expect(requestBootloader()).rejects.toMatchObject({ code: 'no-device', message });
  });

  it('lists a Pico 2', async () => {
    const pico2 = { vendorId: 0x2e8a, productId: 0x000f };
    chooserWith(pico2);
    expect(await requestBootloader()).toBe(pico2);
  });

  it('explains a call with no click', async () => {
    const requestDevice = () => Promise.reject(new DOMException('', 'SecurityError'));
    vi.stubGlobal('navigator', { usb: { requestDevice } });
    await expect(requestBootloader()).rejects.toMatchObject({ code: 'access-denied' });
  });
});

it('rebootToBootloader refuses a bridge that is no Pico', async () => {
  const { bridge } = simulate('gdem0266t90');
  await expect(rebootToBootloader(bridge)).rejects.toMatchObject({ code: 'unsupported' });
});

it('turns a new Pico into a working bridge', async () => {
  const pico = new Pico({ uf2: new Uint8Array(0) });
  const rom = new BootRom(pico.flash);
  chooserWith(new BrowserUsbDevice(rom));
  await installFirmware(await requestBootloader(), shippedUf2());
  expect(rom).toMatchObject({ rebooting: true, violations: [] });
  vi.unstubAllGlobals();

  await pico.plug();
  const bridge = await openBridge(pico.usbDevice());
  expect((await bridge.run([{ op: 'sample', pull: 'up' }])).samples).toEqual([1]);
  pico.unplug();
  expect(pico.violations).toEqual([]);
});
