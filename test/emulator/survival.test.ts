// The real library, over each link, against the shipped firmware, on a bad day.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { rebootToBootloader } from '../../src/bridges/picoboot/index.js';
import { command, delay } from '../../src/core/program.js';
import { Display, getPanel, openBridge } from '../../src/index.js';
import { speckles } from '../common.js';
import { frame, framesIn, WELCOME } from '../bridges/rp2040/raw-host.js';
import { ownedByTest } from '../rigs/rp2040/in-test.js';
import { picoWithPanel } from '../rigs/rp2040/index.js';
import { BrowserSerialPort } from '../rigs/rp2040/serial-port.js';
import { BrowserUsbDevice } from '../rigs/rp2040/usb-device.js';
import { ForeignDevice } from './foreign-device.js';

/** The firmware polls BUSY all through a refresh, so a short one is quicker to emulate. */
const quick = (id: string) => ({ ...getPanel(id), refreshMs: { full: 600 } });
const PANEL = quick('gdem0266t90');
const SAMPLE = [{ op: 'sample', pull: 'up' }] as const;

async function plug(panelOrId = PANEL, options = {}) {
  const rig = await picoWithPanel(panelOrId, options);
  ownedByTest(rig.pico);
  return rig;
}

async function expectShows(bridge, panel, definition = PANEL, seed = 1) {
  const picture = speckles(definition, 'full', seed);
  const result = await new Display(bridge, definition).show(picture, { force: true });
  expect(Buffer.compare(panel.glass().inks, picture.inks)).toBe(0);
  expect(panel).toMatchObject({ violations: [], highVoltage: false, asleep: true });
  return result;
}

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ['WebUSB', (pico) => pico.usbDevice(), BrowserUsbDevice],
  ['Web Serial', (pico) => pico.serialPort(), BrowserSerialPort],
])('over %s', (_, handleOf, Handle) => {
  describe.each(['transfers', 'event'])('an unplug that shows first as %s', (order) => {
    it('ends an idle bridge', async () => {
      const { pico } = await plug();
      const bridge = await openBridge(handleOf(pico));
      pico.unplug(order);
      await bridge.closed;
      await expect(bridge.run(SAMPLE)).rejects.toMatchObject({ code: 'disconnected' });
      await bridge.close();
    });

    it('fails the handshake as an unplug', async () => {
      const { pico } = await plug();
      const writes = vi.spyOn(pico.usb, 'write');
      const opening = openBridge(handleOf(pico)).catch((error) => error);
      while (writes.mock.calls.length === 0) await pico.advance(0.1);
      pico.unplug(order);
      expect(await opening).toMatchObject({ code: 'disconnected' });
    });

    it.each([
      ['sending', 'unchanged', 5],
      ['refreshing', 'uncertain', 200],
    ])('while %s leaves the glass %s, and a replug works', async (when, glass, afterMs) => {
      const { pico, panel } = await plug();
      const display = new Display(await openBridge(handleOf(pico)), PANEL);
      const reached = new Promise((resolve) => {
        const onProgress = ({ stage }) => stage === when && resolve({ failure });
        const failure = display
          .show(speckles(PANEL, 'full', 2), { onProgress })
          .catch((error) => error);
      });
      const { failure } = await reached;
      await pico.advance(afterMs);
      pico.unplug(order);
      expect(await failure).toMatchObject({ code: 'disconnected', glass });
      await display.close();

      // The panel rightly objects to losing its power in mid-refresh.
      panel.violations.length = 0;
      await pico.plug();
      await expectShows(await openBridge(handleOf(pico)), panel);
    });
  });

  it('connects and closes 20 times, and leaves nothing open', async () => {
    const { pico, panel } = await plug();
    const handle = handleOf(pico);
    for (let cycle = 0; cycle < 20; cycle++) {
      const bridge = await openBridge(handle);
      const pending = bridge.run(cycle === 10 ? [delay(50), ...SAMPLE] : SAMPLE);
      if (cycle !== 10) await pending;
      await bridge.close();
      expect((await pending).samples).toHaveLength(1);
      expect([handle.opened, pico.usb.bus.pending]).toEqual([false, false]);
    }
    await expectShows(await openBridge(handle), panel);
  });

  it('connects after a tab that died with a read pending and a picture half sent', async () => {
    const { pico, panel } = await plug();
    const deadTab = new Handle(pico.usb);
    const bridge = await openBridge(deadTab);
    const read = { op: 'read', code: 0x2f, length: 1 };
    bridge.run([delay(30), read, command(0x24, new Uint8Array(60_000))]).catch(() => undefined);
    await pico.advance(20);
    await (deadTab.closeTab?.() ?? deadTab.close());
    await pico.advance(20);
    const next = await openBridge(handleOf(pico));
    panel.violations.length = 0;
    await expectShows(next, panel);
  });

  it('needs no timer, which a hidden tab would slow down', async () => {
    const { pico, panel } = await plug();
    vi.stubGlobal('setTimeout', () => 0);
    const bridge = await openBridge(handleOf(pico));
    await expectShows(bridge, panel);
    await bridge.close();
  });

  it('names a device that another program holds, and connects once it is free', async () => {
    const { pico, panel } = await plug();
    const handle = handleOf(pico);
    handle.heldElsewhere = true;
    await expect(openBridge(handle)).rejects.toMatchObject({ code: 'device-in-use' });
    expect(handle.opened).toBe(false);
    handle.heldElsewhere = false;
    await expectShows(await openBridge(handle), panel);
  });

  it.each([
    ['says nothing', () => undefined],
    ['echoes', (bytes) => bytes],
    ['prints text', () => Buffer.from('Traceback (most recent call last):\r\n>>> ')],
  ])('refuses another device with the same id that %s', async (_, reply) => {
    const { pico } = await plug();
    const foreign = new ForeignDevice(pico.usb, reply);
    const handle = new Handle(foreign);
    const opening = openBridge(handle).catch((error) => error);
    for (let second = 0; second < 10; second++) await vi.advanceTimersByTimeAsync(1000);
    expect(await opening).toMatchObject({ code: 'wrong-device' });
    expect(handle.opened).toBe(false);
  });

  it.each([
    ['newer', 2, /version 2.*Update the library/],
    ['older', 0, /version 0.*firmware\.uf2/],
  ])('refuses %s firmware, and names the way out', async (_, version, message) => {
    const { pico } = await plug();
    const refusal = (written) => {
      const nonce = framesIn(written)[0].payload.subarray(0, 4);
      return Uint8Array.from(frame(WELCOME, 0, 0, [...nonce, 1, version, version]));
    };
    const handle = new Handle(new ForeignDevice(pico.usb, refusal));
    const error = await openBridge(handle).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'firmware-version' });
    expect(error.message).toMatch(message);
    expect(handle.opened).toBe(false);
  });

  it('refreshes through two bridges side by side', async () => {
    const definitions = [PANEL, quick('gdew0154t8')];
    const ids = ['1111111111111111', '2222222222222222'];
    const rigs = await Promise.all(ids.map((flashId, at) => plug(definitions[at], { flashId })));
    const bridges = await Promise.all(rigs.map(({ pico }) => openBridge(handleOf(pico))));
    expect(bridges.map(({ info }) => info.serialNumber)).toEqual(ids);

    const stages = [];
    const show = async (bridge, at) => {
      const picture = speckles(definitions[at], 'full', at + 1);
      const onProgress = ({ stage }) => stages.push(stage);
      await new Display(bridge, definitions[at]).show(picture, { onProgress });
      expect(Buffer.compare(rigs[at].panel.glass().inks, picture.inks)).toBe(0);
      expect(rigs[at].panel.violations).toEqual([]);
    };
    await Promise.all(bridges.map(show));
    // A call that waited for the other would wake its panel only after that was done.
    expect(stages.slice(0, 4)).toEqual(['preparing', 'preparing', 'waking', 'waking']);
  });

  it('restarts the Pico as its bootloader', async () => {
    const { pico } = await plug();
    const bridge = await openBridge(handleOf(pico));
    await rebootToBootloader(bridge);
    await bridge.closed;
    await pico.advance(100);
    expect(pico.state).toBe('bootsel');
  });
});

it('writes nothing to a foreign vendor interface behind the same id', async () => {
  const { pico } = await plug();
  const reply = vi.fn();
  const device = new BrowserUsbDevice(new ForeignDevice(pico.usb, reply));
  device.configuration.interfaces.at(-1).alternate.interfaceSubclass = 0;
  await expect(openBridge(device)).rejects.toMatchObject({ code: 'wrong-device' });
  expect(reply).not.toHaveBeenCalled();
  expect(device.opened).toBe(false);
});
