import { describe, expect, it } from 'vitest';
import { assertReversible, familyOf } from '../../src/controllers/index.js';
import { command, delay } from '../../src/core/program.js';
import { getPanel } from '../../src/index.js';

function isRefused(panel, program): boolean {
  try {
    assertReversible(panel, program);
    return false;
  } catch (error) {
    expect(error.code).toBe('irreversible');
    return true;
  }
}

const OPCODES = Array.from({ length: 256 }, (_, code) => code);

describe.each([
  ['gdem0266t90', [0x08, 0x2a, 0x30, 0x36, 0x39, 0x88, 0xaa, 0xb0, 0xb6, 0xb9]],
  ['gdew0154t8', [0xa0, 0xa1]],
  ['gdey0266f51h', [0x90, 0x91, 0xa0]],
  ['gdew075z09', [0x65]],
  ['waveshare-7in3e', [0x90, 0x91, 0xa0, 0xa1]],
])('the commands of %s', (id, irreversible) => {
  const panel = getPanel(id);

  it.each([
    ['on their own', (code) => command(code, [1])],
    ['in a power-down', (code) => ({ op: 'arm', powerDown: [delay(1), command(code, [1])] })],
    ['as a read', (code) => ({ op: 'read', code, length: 1 })],
    ['with bits that never reach the wire', (code) => command(0x100 + code, [1])],
  ])('are refused %s if the datasheet says that they program', (_, step) => {
    expect(OPCODES.filter((code) => isRefused(panel, [step(code)]))).toEqual(irreversible);
  });

  it('have one name each', () => {
    const codes = Object.values(familyOf(panel).commands);
    expect(new Set(codes).size).toBe(codes.length);
  });
});

describe("the UC8159's flash bypass", () => {
  const panel = getPanel('gdew0583z21');

  it('may be closed, but not opened or left for later data to open', () => {
    const refused = [[0x00], [0x01], [0xff], []].map((data) =>
      isRefused(panel, [command(0x65, data)]),
    );
    expect(refused).toEqual([false, true, true, true]);
  });

  it('is named in the error, with its step', () => {
    const failure = { step: 1, message: expect.stringContaining('0x65 (flashBypass)') };
    expect(() => assertReversible(panel, [delay(1), command(0x65, [1])])).toThrow(
      expect.objectContaining(failure),
    );
  });
});
