// The client and the shipped firmware, with a logic analyser on each of two chip selects.
import { expect, it } from 'vitest';
import { DEFAULT_SPI } from '../../../src/core/bridge.js';
import { command, select } from '../../../src/core/program.js';
import { openBridge } from '../../../src/index.js';
import { ownedByTest } from '../../rigs/rp2040/in-test.js';
import { Pico } from '../../rigs/rp2040/index.js';
import { pattern } from '../programs.js';
import { tapTwoChips } from '../tap.js';

const CS2 = 14;

async function twoChips({ threeWire = false } = {}) {
  const pico = new Pico({ wiring: { cs2: CS2 } });
  ownedByTest(pico);
  const { pins, taps, lines } = tapTwoChips(pico.now, { threeWire });
  pico.wire(pins);
  await pico.plug();
  const bridge = await openBridge(pico.usbDevice(), { pins: { cs2: CS2 } });
  return { pico, bridge, taps, lines };
}

it('writes to the first chip, the second or both, and starts each program at the first', async () => {
  const { bridge, lines } = await twoChips();
  expect(bridge.info.hasSecondSelect).toBe(true);
  const [a, b, c, d] = [1, 2, 3, 4].map((code) => command(code, [0x10 * code]));
  await bridge.run([a, select('second'), b, select('both'), c]);
  await bridge.run([d]);
  expect(lines()).toEqual([
    ['01 10', '03 30', '04 40'],
    ['02 20', '03 30'],
  ]);
});

it('reads from one chip at a time', async () => {
  const { bridge } = await twoChips();
  const read = { op: 'read', code: 0x71, length: 1 };
  const { reads } = await bridge.run([read, select('second'), read]);
  expect(reads).toEqual([Uint8Array.of(0x00), Uint8Array.of(0xff)]);
  await expect(bridge.run([select('both'), read])).rejects.toMatchObject({
    code: 'bad-argument',
    step: 1,
  });
});

it.each([
  [{}, [1, 3001, 1]],
  [{ selectPerCommand: true }, [3002, 1]],
  [{ selectPerCommand: true, threeWire: true }, [3002, 1]],
  [{ selectPerCommand: true, selectPerByte: true }, Array(3003).fill(1)],
])('frames a command and its data as %j asks', async (settings, selects) => {
  const { bridge, taps } = await twoChips(settings);
  const steps = [select('both'), command(0x10, pattern(3001)), command(0x04)];
  await bridge.run(steps, { spi: { ...DEFAULT_SPI, ...settings } });
  for (const seen of taps) {
    expect(seen.selects).toEqual(selects);
    expect(seen.commands.map(({ code, data }) => [code, data])).toEqual([
      [0x10, [...pattern(3001)]],
      [0x04, []],
    ]);
  }
});

it('powers both chips down behind a dead tab, starting at the first', async () => {
  const { pico, bridge, taps, lines } = await twoChips();
  const powerDown = [command(0x02, [0]), select('both'), command(0x07, [0xa5])];
  await bridge.run([{ op: 'arm', powerDown }], { spi: { ...DEFAULT_SPI, selectPerCommand: true } });
  await bridge.run([select('second')]);
  await pico.usbDevice().close();
  await pico.advance(6000);
  expect(lines()).toEqual([['02 00', '07 a5'], ['07 a5']]);
  expect(taps[1].selects).toEqual([2]);
});

it('asks for cs2 where it is not mapped', async () => {
  const { pico, bridge, lines } = await twoChips();
  await bridge.close();
  const single = await openBridge(pico.usbDevice());
  const refusal = { code: 'unsupported', message: expect.stringContaining('cs2') };
  await expect(single.run([command(1), select('both')])).rejects.toMatchObject(refusal);
  await expect(single.run([{ op: 'arm', powerDown: [select('second')] }])).rejects.toMatchObject(
    refusal,
  );
  expect(lines()).toEqual([[], []]);
});
