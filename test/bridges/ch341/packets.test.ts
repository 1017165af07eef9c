import { describe, expect, it } from 'vitest';
import { openCh341 } from '../../../src/bridges/ch341/bridge.js';
import { command } from '../../../src/core/program.js';
import { Display, getPanel, testCard } from '../../../src/index.js';
import { hex } from '../../common.js';
import { ch341WithPanel } from '../../rigs/ch341/index.js';
import { PANEL, pattern, PLANE_BYTES, planeOf, WAKE, WHOLE_REFRESH } from '../programs.js';
import { onModel } from './setup.js';

const padded = (packet: string) => packet.padEnd(64, '0');

describe('packets', () => {
  it('sends a command as WCH’s header and flashrom lay it out', async () => {
    const { bridge, endpoints } = await onModel();
    const transfers = [];
    endpoints.onWrite = (bytes) => transfers.push(hex(bytes));
    await bridge.run([command(0x4f, [0x27, 0x01])]);
    // Levels are 80 plus CS 01, DC 02, RST 04 and PWR 10. Data is reversed: 4f is f2, 27 is e4.
    expect(transfers).toEqual([
      padded('ab959420') + 'a8f2',
      padded('ab95979620') + 'a8e480',
      'ab970020',
    ]);
  });

  it('keeps reads pending while it writes, and never a spare one', async () => {
    const { bridge, endpoints, complaints } = await onModel();
    await bridge.run(WHOLE_REFRESH);
    expect(endpoints.counts.mostReadsPending).toBe(32);
    expect([endpoints.pendingReads, complaints()]).toEqual([0, []]);
  });

  // The bytes of each picture, from the panels' datasheets.
  it.each(
    [
      ['gdew0583z21', 134_400],
      ['gdew075z09', 122_880],
      ['gdew0154i9fc', 2 * 2888],
      ['gdew0154t8', 2 * 2888],
      ['gdey0266f51h', 16_560],
      ['gdem0266t90', 5624],
    ].flatMap((row) => [
      [...row, false],
      [...row, true],
    ]),
  )(
    'refreshes %s within 1.05 times its %i bytes plus 4 kB (reads blocked: %s)',
    async (id, pictureBytes, readsBlocked) => {
      const { bridge, endpoints, panel, complaints } = await onModel({ panel: getPanel(id) });
      panel.setFaults({ readsBlocked });
      let bytesOut = 0;
      endpoints.onWrite = (bytes) => {
        const isPoll = /^aa5.0+ab0020$/.test(hex(bytes));
        if (!isPoll) bytesOut += bytes.length;
      };
      const card = testCard(getPanel(id));
      await new Display(bridge, id).show(card);
      expect(Buffer.compare(panel.glass().inks, card.inks)).toBe(0);
      expect(complaints()).toEqual([]);
      expect(bytesOut).toBeGreaterThan(pictureBytes);
      expect(bytesOut).toBeLessThanOrEqual(1.05 * pictureBytes + 4000);
    },
  );
});

describe('pins', () => {
  it('opens and closes without a pulse on any line, and lets go of them', async () => {
    const { bridge, wire, chip, device } = await onModel();
    expect(wire.levels).toMatchObject({ cs: 1, rst: 1, pwr: 1, sck: 0 });
    await bridge.close();
    expect([wire.resetPulsesMs, wire.selects, chip.outputs]).toEqual([[], [], 0]);
    expect(device.opened).toBe(false);
  });

  it.each([
    ['all moved', { cs: 4, dc: 2, rst: 0, pwr: 1, busy: 6 }],
    ['BUSY on D4 and no PWR', { pwr: null, busy: 4 }],
    ['DC on TxD and RST on RxD', { dc: 8, rst: 9, pwr: null }],
    ['PWR on TxD', { pwr: 8 }],
  ])('shows a picture with %s', async (_, pins) => {
    const { bridge, panel, wire, complaints } = await onModel({ pins, wiring: pins });
    const { reads } = await bridge.run([...WHOLE_REFRESH, { op: 'read', code: 0x2f, length: 1 }]);
    await bridge.run([{ op: 'power', on: false }]);
    await bridge.close();
    expect(planeOf(panel.glass())).toEqual(pattern(PLANE_BYTES));
    expect([reads[0][0], complaints()]).toEqual([0x01, []]);
    expect(wire.resetPulsesMs).toEqual([expect.closeTo(2, 1)]);
    expect(bridge.info.hasPower).toBe(pins.pwr !== null);
    expect(wire.levels.pwr).toBe(pins.pwr === null ? 1 : 0);
  });

  it('sets TxD and RxD with the packet that WCH’s library builds', async () => {
    const pins = { dc: 8, rst: 9 };
    const { bridge, endpoints } = await onModel({ pins, wiring: pins });
    const transfers = [];
    endpoints.onWrite = (bytes) => bytes[0] === 0xa1 && transfers.push(hex(bytes));
    await bridge.run(WAKE);
    expect(transfers).toEqual(['a16a03c0d3000000000000', 'a16a03c2d3000000000000']);
  });

  it.each([
    [{ sck: 6 }, /sck on pin 6\. Use 3/],
    [{ dc: 6 }, /dc on pin 6/],
    [{ cs: 8 }, /cs on pin 8/],
    [{ busy: 32 }, /busy on pin 32/],
    [{ dc: 2 }, /dc and rst share pin 2/],
    [{ cs: 1.5 }, /whole number/],
    [{ cs: '0' }, /whole number/],
    [{ rst: null }, /rst is null/],
    [{ mosi: 5 }, /"mosi" is not a line/],
  ])('refuses %o before it touches the device', async (pins, message) => {
    const { device } = ch341WithPanel(PANEL);
    await expect(openCh341(device, { pins })).rejects.toMatchObject({
      code: 'bad-argument',
      message: expect.stringMatching(message),
    });
    expect(device.opened).toBe(false);
  });
});
