import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { boards, Display, getBoard, getPanel, openBridge, requestBridge } from '../../src/index.js';
import { products } from '../../src/panels/products.js';
import { PANEL } from '../bridges/programs.js';
import { ch341WithPanel } from '../rigs/ch341/index.js';
import { ownedByTest } from '../rigs/rp2040/in-test.js';
import { picoWithPanel, READY_MADE } from '../rigs/rp2040/index.js';
import { BOARDS_ON_CHIPS, expectDraws } from './draw.js';

const failure = (code: string, message: RegExp) => ({
  code,
  message: expect.stringMatching(message),
});

afterEach(() => vi.unstubAllGlobals());

it('lists each board with its chip, and with a panel of the catalogue or none', () => {
  const chipsOf = ({ chip }) => (chip === 'any' ? ['rp2040', 'rp2350'] : [chip]);
  expect(boards.map((board) => [board.id, chipsOf(board)])).toEqual(
    Object.entries(READY_MADE).map(([id, [chips]]) => [id, chips]),
  );
  for (const { panel } of boards.filter(({ panel }) => panel))
    expect(getPanel(panel).id).toBe(panel);
});

it('agrees with the list of products about each panel', () => {
  const onBoards = products.filter(({ board }) => board && getBoard(board).panel);
  expect(new Map(onBoards.map(({ board, panels }) => [board, panels[0]]))).toEqual(
    new Map(boards.filter(({ panel }) => panel).map(({ id, panel }) => [id, panel])),
  );
});

it('is listed in the wiring guide', () => {
  const guide = readFileSync(new URL('../../docs/guides/wiring.md', import.meta.url), 'utf8');
  const section = guide.split(/^## /m).find((text) => text.startsWith('Ready-made'));
  const rows = [...section.matchAll(/^\| (.+?) +\| `([\w-]+)` +\| (?:`([\w-]+)`|Your own) +\|$/gm)];
  expect(rows.map((row) => row.slice(1))).toEqual(
    boards.map(({ name, id, panel }) => [name, id, panel]),
  );
});

it('finds a board by its id, and lists the ids for one that it does not know', () => {
  expect(getBoard(' Badger-2040 ').name).toBe('Pimoroni Badger 2040');
  for (const id of ['badger', 'constructor', undefined, 7]) {
    expect(() => getBoard(id)).toThrow(
      expect.objectContaining(failure('bad-argument', /not a known board.*badger-2040/)),
    );
  }
});

// boards.long.ts draws on each board's own panel.
it.each(BOARDS_ON_CHIPS)('$id, with an $chip, draws on a small panel', (board) =>
  expectDraws(board, PANEL),
);

describe('the board option', () => {
  async function plug(options) {
    const rig = await picoWithPanel(PANEL, options);
    ownedByTest(rig.pico);
    return rig;
  }

  it('names the bridge, and gives way to pins', async () => {
    const { pico, panel } = await plug({ board: 'badger-2040', wiring: { busy: 5 } });
    const bridge = await openBridge(pico.serialPort(), { board: 'badger-2040', pins: { busy: 5 } });
    expect(bridge.info.name).toBe('Pimoroni Badger 2040 over Web Serial');
    await new Display(bridge, PANEL).showTestCard();
    expect([panel.refreshes, panel.violations]).toEqual([1, []]);
  });

  it('sees a latched BUSY rise and fall, and claims no pull on it', async () => {
    const { pico, panel } = await plug({ board: 'inky-frame-5in7' });
    const bridge = await openBridge(pico.usbDevice(), { board: 'inky-frame-5in7' });
    expect(bridge.info.canPull).toBe(false);
    for (const level of [1, 0, 1]) {
      panel.pins.busy = () => level;
      expect((await bridge.run([{ op: 'sample', pull: 'up' }])).samples).toEqual([level]);
    }
  });

  it('is refused on a CH341A', async () => {
    const { device } = ch341WithPanel(PANEL);
    await expect(openBridge(device, { board: 'photopainter' })).rejects.toMatchObject(
      failure('wrong-device', /CH341A, not a Waveshare PhotoPainter/),
    );
    expect(device.opened).toBe(false);
  });

  it('keeps a CH341A out of the chooser, which a wrong id does not open', async () => {
    const requestDevice = vi.fn(() => Promise.reject(new DOMException('', 'NotFoundError')));
    vi.stubGlobal('navigator', { usb: { requestDevice } });
    for (const options of [
      { board: 'badger' },
      { board: 7 },
      { board: 'photopainter', kind: 'ch341' },
    ]) {
      await expect(requestBridge(options)).rejects.toMatchObject({ code: 'bad-argument' });
    }
    expect(requestDevice).not.toHaveBeenCalled();
    await expect(requestBridge({ board: 'photopainter' })).rejects.toMatchObject({
      code: 'no-device',
    });
    const [{ filters }] = requestDevice.mock.calls[0];
    expect(new Set(filters.map(({ vendorId }) => vendorId))).toEqual(new Set([0x1209, 0x2e8a]));
  });
});
