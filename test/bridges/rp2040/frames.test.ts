// The client's codec and framing, against the raw host's.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeProgram } from '../../../src/bridges/rp2040/encode.js';
import { encodeFrame, FrameParser } from '../../../src/bridges/rp2040/frames.js';
import { DEFAULT_SPI } from '../../../src/core/bridge.js';
import { command, delay, waitForRefresh } from '../../../src/core/program.js';
import { frame, framesIn, program, step, STEPS } from './raw-host.js';

const SEEDED = { seed: 1, numRuns: 200 };
const u16 = fc.nat(0xffff);
const payloads = fc.oneof(
  fc.array(fc.nat(255), { maxLength: 600, size: 'max' }),
  // Runs without a zero, on both sides of the longest that one COBS code covers.
  fc.integer({ min: 240, max: 260 }).map((length) => Array(length).fill(0xff)),
);
const fields = fc.tuple(fc.nat(255), u16, u16, payloads);

describe('frames', () => {
  it('are encoded as the protocol says', () => {
    fc.assert(
      fc.property(fields, (parts) => {
        expect([...encodeFrame(...parts)]).toEqual(frame(...parts));
      }),
      SEEDED,
    );
  });

  it('are found after garbage, wherever the chunks are cut', () => {
    fc.assert(
      fc.property(fc.uint8Array({ size: 'medium' }), fields, fc.nat(), (garbage, parts, cut) => {
        const stream = Uint8Array.of(...garbage, ...frame(...parts));
        const parser = new FrameParser();
        const chunks = [
          stream.subarray(0, cut % stream.length),
          stream.subarray(cut % stream.length),
        ];
        const [type, program, sequence, payload] = parts;
        expect(chunks.flatMap((chunk) => parser.push(chunk))).toEqual([
          { type, program, sequence, payload: Uint8Array.from(payload) },
        ]);
      }),
      SEEDED,
    );
  });

  it('are dropped when any one bit is wrong', () => {
    const good = frame(0x82, 1, 0, [0, 5, 0, 0, 0, 1, 2, 3, 4]);
    for (let bit = 0; bit < 8 * good.length; bit++) {
      const bad = good.with(bit >> 3, good[bit >> 3] ^ (1 << (bit & 7)));
      expect(new FrameParser().push(Uint8Array.from([...bad, 0])), `bit ${bit}`).toEqual([]);
    }
  });
});

describe('a program', () => {
  const encode = (steps, maxPayload = 1024) =>
    encodeProgram(7, steps, DEFAULT_SPI, { maxPayload, hasSecondSelect: true });

  it('becomes the steps that the protocol lists', () => {
    const { frames } = encode([
      { op: 'power', on: true },
      { op: 'reset', lowMs: 0.25 },
      { op: 'arm', powerDown: [command(0x10, [1])] },
      { op: 'read', code: 0x2f, length: 300 },
      { op: 'sample', pull: 'down' },
      command(0x20),
      { op: 'select', chips: 'second' },
      waitForRefresh(1, 3000),
      delay(2),
      { op: 'disarm' },
    ]);
    expect(frames.map((bytes) => [...bytes])).toEqual(
      program(
        7,
        step.power(1),
        step.reset(250),
        step.arm(step.command(0x10, 1)),
        step.read(300, 0x2f),
        step.sample(0),
        [
          step.command(0x20),
          step.select(2),
          step.wait(3, 1e6, 6e6),
          step.delay(2000),
          step.disarm(),
        ].flat(),
      ),
    );
  });

  it('keeps the end of a command with its wait, whatever the length of its data', () => {
    const ending = Buffer.from([...step.delay(1000), ...step.wait(2, 1e6, 4e6)]);
    for (let length = 0; length < 200; length++) {
      const steps = [command(0x12, new Uint8Array(length)), delay(1), waitForRefresh(0, 100)];
      const frames = encode(steps, 128).frames.flatMap(framesIn);
      const { payload } = frames.findLast(({ type }) => type === STEPS);
      expect(payload.subarray(-ending.length)).toEqual(ending);
      expect(payload.length).toBeGreaterThan(ending.length);
      expect(Math.max(...frames.map((each) => each.payload.length))).toBeLessThanOrEqual(128);
    }
  });

  it('is refused when its power-down does not fit in a frame', () => {
    const arm = { op: 'arm', powerDown: [command(0x24, new Uint8Array(2000))] };
    expect(() => encode([delay(1), arm])).toThrow(
      expect.objectContaining({ code: 'bad-argument', step: 1 }),
    );
  });
});
