import { DEFAULT_SPI } from '../../src/core/bridge.js';
import { command, delay, select } from '../../src/core/program.js';
import { getPanel } from '../../src/panels/index.js';
import { simulate } from '../../src/simulator/index.js';
import { rebuildPlane, startOf, tracePicture } from '../traces/index.js';

/** Waveshare's drivers for these chips address each row on its own; the stored traces join the rows. */
const ROW_BY_ROW = ['IL3820', 'IL3829', 'IL3895'];

/** One driver ends by holding RST low, for longer than a bridge will. */
const LONGEST_RESET_MS = 1000;

const payloads = new WeakMap();

export function payload(trace, plane): Uint8Array {
  if (!payloads.has(plane)) payloads.set(plane, rebuildPlane(trace, plane));
  return payloads.get(plane);
}

/** In place of a GPL table: one 30-frame pulse, for every pixel or for the changed ones only. */
function standInTable(code, differential) {
  const [white, black] = [0x80, 0x40];
  const levels = differential ? [0, 0, white, black, 0] : [0, white, white, black, black];
  return [levels[code - 0x20], 30, 0, 0, 0, 1, ...new Array(36).fill(0)];
}

function rowByRow(bytes, rowBytes) {
  return Array.from({ length: bytes.length / rowBytes }, (_, row) => [
    command(0x4e, [0]),
    command(0x4f, [row & 0xff, row >> 8]),
    command(0x24, bytes.subarray(row * rowBytes, (row + 1) * rowBytes)),
  ]).flat();
}

function toProgram(trace, steps) {
  const { busyLevel } = trace;
  const wait = { op: 'wait', busyLevel, graceMs: 0, mustStart: false, timeoutMs: 60_000 };
  const firstRefresh = steps.findIndex((step) => step.cmd === '12');
  const toSteps = (step, index) => {
    if ('rst' in step)
      return step.rst
        ? []
        : [{ op: 'reset', lowMs: Math.min(steps[index + 1].delayMs, LONGEST_RESET_MS) }];
    if ('delayMs' in step) return steps[index - 1]?.rst === 0 ? [] : [delay(step.delayMs)];
    if (step.waitIdle) return [wait];
    if (step.waitBusy) return [{ ...wait, busyLevel: 1 - busyLevel }];
    const code = parseInt(step.cmd, 16);
    if (step.read) return [{ op: 'read', code, length: 1 }];
    if (step.withheld && busyLevel === 1) return [command(code, new Uint8Array(153))];
    if (step.withheld) return [command(code, standInTable(code, index > firstRefresh))];
    if (step.plane && ROW_BY_ROW.includes(trace.controller) && trace.source.startsWith('waveshare'))
      return rowByRow(payload(trace, step.plane), step.plane.rowBytes);
    return [command(code, step.plane ? payload(trace, step.plane) : Buffer.from(step.data, 'hex'))];
  };
  const chipsFor = ({ chips = 'both' }) => (trace.twoSelects ? [select(chips)] : []);
  return steps.flatMap((step, index) => [...chipsFor(step), ...toSteps(step, index)]);
}

/** Says how the glass differs from the picture that the driver was given. */
function compare(trace, { width, height, inks, palette }) {
  const wanted = tracePicture('stripes', width, height, trace.inks.length).inks;
  const names = Uint8Array.from(palette, (ink) => trace.inks.indexOf(ink.name));
  const matches = (row, flip = 0) => {
    for (let y = 0; y < height; y++) {
      const start = row(y) * width;
      for (let x = 0; x < width; x++) {
        if (names[inks[start + x]] !== (wanted[y * width + x] ^ flip)) return false;
      }
    }
    return true;
  };
  if (matches((y) => y)) return 'picture';
  if (matches((y) => y, 1)) return 'inverted';
  if (matches((y) => height - 1 - y)) return 'mirrored';
  return matches((y) => (y + height - 1) % height) ? 'shifted by a row' : 'wrong';
}

/** Runs a vendor's steps on a simulated panel, from the reset for their first picture. */
export async function replay(trace, steps = trace.steps) {
  const panel = getPanel(trace.panel);
  const { bridge, glass, violations } = simulate(panel);
  const { selectPerByte = false, selectPerCommand } = panel.limits;
  const spi = { ...DEFAULT_SPI, selectPerByte, selectPerCommand };
  await bridge.run([delay(20), ...toProgram(trace, steps.slice(startOf(steps))), delay(1000)], {
    spi,
  });
  await bridge.close();
  return { glass: compare(trace, glass()), violations };
}
