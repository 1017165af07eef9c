// The model must punish each mistake that the real chip does, or passing on it would mean nothing.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { ch341WithPanel } from '../../rigs/ch341/index.js';
import { PANEL } from '../programs.js';
import { tap } from '../tap.js';

const padded = (...bytes: number[]) => [...bytes, ...Array(32 - bytes.length).fill(0)];
/** CS and DC low, RST and PWR high, then D0 to D5 as outputs. */
const SELECT = [0xab, 0x94, 0x7f, 0x20];

async function rawChip() {
  const model = ch341WithPanel(PANEL);
  const { device } = model;
  await device.open();
  await device.selectConfiguration(1);
  await device.claimInterface(0);
  return {
    ...model,
    wire: tap(model.panel.pins, model.clock.now),
    write: (...bytes: number[]) => device.transferOut(2, Uint8Array.from(bytes)),
    read: async () => (await device.transferIn(2, 32)).data.byteLength,
    kinds: () => model.violations.map(({ kind }) => kind),
  };
}

const settles = (promise: Promise<unknown>) =>
  Promise.race([promise.then(() => true), nextTurn(false)]);

describe('the model of the CH341A', () => {
  it('shifts the low bit first', async () => {
    const { write, wire } = await rawChip();
    await write(...padded(...SELECT), 0xa8, 0x48, 0x01);
    expect(wire.lines()).toEqual(['12', '80']);
  });

  it('clocks in the padding of an SPI packet, and whatever follows a short one', async () => {
    const { write, read, wire } = await rawChip();
    await write(...padded(...SELECT), ...padded(0xa8, 0x48));
    expect([await read(), wire.commands.length]).toEqual([31, 31]);
    await write(0xa8, 0x48, 0xab, 0x95, 0x20);
    expect(wire.lines().slice(31)).toEqual(['12', 'd5', 'a9', '04']);
  });

  it('stalls a long write until its replies are read, one packet at a time', async () => {
    const { write, read } = await rawChip();
    const writing = write(...padded(...SELECT), ...padded(0xa8), ...padded(0xa8), 0xa8, 0);
    expect(await settles(writing)).toBe(false);
    expect([await read(), await read(), await read()]).toEqual([31, 31, 1]);
    expect(await settles(writing)).toBe(true);
  });

  it('gives the next reply to a spare read', async () => {
    const { write, read } = await rawChip();
    const spare = read();
    await write(0xab, 0x00, 0x00, 0x20);
    expect([await spare, await settles(read())]).toEqual([2, false]);
  });

  it('takes padding without an end mark for samples', async () => {
    const { write, read, kinds } = await rawChip();
    await write(...padded(0xab, 0x95));
    expect([await read(), kinds()]).toEqual([30, ['no-end', 'many-samples']]);
  });

  it('glitches RST when directions go before levels', async () => {
    const { write, wire } = await rawChip();
    await write(0xab, 0x7f, 0x95, 0x20);
    expect(wire.resetPulsesMs).toHaveLength(1);
  });

  it.each([0x95, 0x00])('objects to the UIO op %i queued behind SPI data', async (op) => {
    const { write, read, kinds } = await rawChip();
    await write(...SELECT);
    await Promise.all([write(0xa8, 0x48), write(0xab, op, 0x20), read()]);
    expect(kinds()).toEqual(['behind-spi']);
  });

  it.each([
    ['unknown-command', [0x48]],
    ['unknown-op', [0xab, 0x01, 0x20]],
    ['empty-spi', [0xa8]],
    ['spi-not-driven', [0xa8, 0x48]],
    ['clock-high', [...padded(0xab, 0x9c, 0x7f, 0x20), 0xa8, 0x48]],
    ['dual-spi', [0xaa, 0x65, 0x00]],
    ['i2c', [0xaa, 0x74, 0x00]],
    ['bad-set-output', padded(0xa1, 0x6a, 0x03, 0xc3, 0xd3)],
  ])('reports %s', async (kind, bytes) => {
    const { write, kinds } = await rawChip();
    await write(...bytes);
    expect(kinds()).toEqual([kind]);
  });
});
