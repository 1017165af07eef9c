// A host written from firmware-bridge/PROTOCOL.md. It shares no code with the library's client.
import { crc32 } from 'node:zlib';
import { expect } from 'vitest';
import { ownedByTest } from '../../rigs/rp2040/in-test.js';
import { bulkPair, picoWithPanel, type Pico } from '../../rigs/rp2040/index.js';
import { PANEL } from '../programs.js';
import { tap } from '../tap.js';

export const [HELLO, REBOOT, BEGIN, STEPS, END, ABORT, ALIVE, CLOSE] = [1, 2, 3, 4, 5, 6, 7, 8];
export const [WELCOME, RESULT, INPUT, PROGRESS, PING, REFUSED] = [129, 130, 131, 132, 133, 134];
const STATUSES = [
  ...['ok', 'wrong version', 'in use', 'bad pins', 'bad argument', 'unsupported', 'no session'],
  ...['damaged', 'aborted', 'interrupted', 'no response', 'busy timeout'],
];
const LINKS = { vendor: 0xff, serial: 0x0a };
export const PINS = { cs: 9, dc: 8, rst: 12, busy: 13, sck: 10, din: 11, pwr: 14 };
export const SILENCE_MS = 1000;

const le = (value: number, size: number) =>
  Array.from({ length: size }, (_, index) => Math.floor(value / 256 ** index) % 256);

export function stuff(plain: number[]) {
  const encoded = [0];
  for (let at = 0; at <= plain.length;) {
    const zero = plain.indexOf(0, at);
    const run = plain.slice(at, Math.min(zero < 0 ? plain.length : zero, at + 254));
    encoded.push(run.length + 1, ...run);
    at += run.length < 254 ? run.length + 1 : 254;
  }
  return [...encoded, 0];
}

export function frame(type, program = 0, sequence = 0, payload = [], length = payload.length) {
  const body = [type, 0, ...le(program, 2), ...le(sequence, 2), ...le(length, 2), ...payload];
  return stuff([...body, ...le(crc32(Buffer.from(body)), 4)]);
}

/** The whole frames in a stream, each with the offset of its closing zero. */
export function framesIn(stream: ArrayLike<number>) {
  const bytes = Buffer.from(Array.from(stream));
  const frames = [];
  for (let start = 0, end; (end = bytes.indexOf(0, start)) >= 0; start = end + 1) {
    const decoded = [];
    for (let at = start; at < end; at += bytes[at]) {
      decoded.push(...bytes.subarray(at + 1, at + bytes[at]));
      if (bytes[at] < 255 && at + bytes[at] < end) decoded.push(0);
    }
    const plain = Buffer.from(decoded);
    if (
      plain.length < 12 ||
      crc32(plain.subarray(0, -4)) !== plain.readUInt32LE(plain.length - 4)
    ) {
      continue;
    }
    const [program, sequence] = [plain.readUInt16LE(2), plain.readUInt16LE(4)];
    frames.push({ type: plain[0], program, sequence, payload: plain.subarray(8, -4), end });
  }
  return frames;
}

export const rawStep = (op: number, bytes = []) => [op, ...le(bytes.length, 2), ...bytes];
export const step = {
  power: (on: number) => rawStep(1, [on]),
  reset: (us: number) => rawStep(2, le(us, 4)),
  command: (code: number, ...data: number[]) => [
    ...rawStep(3, [code]),
    ...(data.length > 0 ? rawStep(4, data) : []),
  ],
  delay: (us: number) => rawStep(5, le(us, 4)),
  wait: (flags: number, graceUs: number, timeoutUs: number) =>
    rawStep(6, [flags, ...le(graceUs, 4), ...le(timeoutUs, 4)]),
  read: (length: number, code: number) => rawStep(7, [...le(length, 2), code]),
  sample: (pullUp: number) => rawStep(8, [pullUp]),
  arm: (...steps: number[][]) => rawStep(9, steps.flat()),
  disarm: () => rawStep(10),
  select: (chips: number) => rawStep(11, [chips]),
};

export const begin = (id: number, hz = 4e6, flags = 0) =>
  frame(BEGIN, id, 0, [...le(hz, 4), flags]);

/** A whole program, with a frame for each payload. */
export const program = (id: number, ...payloads: number[][]) => [
  begin(id),
  ...payloads.map((payload, index) => frame(STEPS, id, index + 1, payload)),
  frame(END, id, payloads.length + 1),
];

const pinBits = (pins: number[]) =>
  le(
    pins.reduce((bits, pin) => bits + 2 ** pin, 0),
    4,
  );

function helloExtension({ cs2 = 255, busyLatch = 255, holdHigh = [], holdLow = [], ...more }) {
  const flags = more.flags ?? (more.pwrActiveLow ? 1 : 0) | (more.useReservedPins ? 2 : 0);
  return [cs2, busyLatch, flags, ...pinBits(holdHigh), ...pinBits(holdLow)];
}

export const hello = ({
  nonce = 1,
  version = 1,
  pins = {},
  silenceMs = SILENCE_MS,
  hz = 4e6,
  extension = undefined,
} = {}) => [
  ...[...le(nonce, 4), version, ...Object.values({ ...PINS, ...pins })],
  ...[...le(silenceMs, 2), ...le(hz, 4)],
  ...(extension ? helloExtension(extension) : []),
];

export class RawHost {
  #pipes;
  #bytes: number[] = [];
  #frames = [];
  #nonce = 0;

  constructor(
    readonly pico: Pico,
    link: keyof typeof LINKS = 'vendor',
  ) {
    this.#pipes = bulkPair(pico.usb, LINKS[link]);
  }

  async send(...parts: ArrayLike<number>[]) {
    const bytes = Uint8Array.from(parts.flatMap((part) => Array.from(part)));
    expect((await this.pico.usb.write(this.#pipes.out, bytes)).status).toBe('ok');
  }

  /** The next frame of one of these types. It reads only now, so otherwise the host is deaf. */
  async next(...types: number[]) {
    const deadline = this.pico.now() + 60_000;
    for (;;) {
      const found = this.#frames.shift();
      if (found && types.includes(found.type)) return found;
      if (found) continue;
      expect(this.pico.now(), `a frame of type ${types}`).toBeLessThan(deadline);
      const { status, data } = await this.pico.usb.read(this.#pipes.in, 4096);
      expect(status).toBe('ok');
      this.#bytes.push(...data);
      this.#frames = framesIn(this.#bytes);
      this.#bytes.splice(0, this.#frames.at(-1)?.end ?? 0);
    }
  }

  async greet(options = {}, payload = hello({ ...options, nonce: ++this.#nonce })) {
    await this.send(frame(HELLO, 0, 0, payload));
    for (;;) {
      const welcome = (await this.next(WELCOME)).payload;
      if (welcome.readUInt32LE(0) !== Buffer.from(payload).readUInt32LE(0)) continue;
      return { status: STATUSES[welcome[4]], welcome };
    }
  }

  /** The status of the next result or refusal. */
  async outcome() {
    return STATUSES[(await this.next(RESULT, REFUSED)).payload[0]];
  }

  async run(frames: number[][]) {
    await this.send(...frames);
    return this.outcome();
  }
}

/** The level that the chip drives a pin to, if it does. */
export function drivenLevel(pico: Pico, gp: number) {
  const { outputEnable, outputValue } = pico.chip.gpio[gp];
  return outputEnable ? Number(outputValue) : undefined;
}

/** The firmware in front of a panel, with a logic analyser between. The rig must not object. */
export async function bench(panelOrId = PANEL, options = {}) {
  const { pico, panel } = await picoWithPanel(panelOrId, { wiring: PINS, ...options });
  ownedByTest(pico);
  return { pico, panel, wire: tap(panel.pins, pico.now) };
}

/** The same, in a session with a raw host, and with the panel awake. */
export async function session(link: keyof typeof LINKS = 'vendor', options = {}, extension?) {
  const parts = await bench(PANEL, options);
  const host = new RawHost(parts.pico, link);
  expect((await host.greet({ extension })).status).toBe('ok');
  const wake = [step.power(1), step.delay(10_000), step.reset(2000), step.delay(10_000)];
  expect(await host.run(program(0xffff, wake.flat()))).toBe('ok');
  parts.wire.resetPulsesMs.length = 0;
  return { ...parts, host };
}
