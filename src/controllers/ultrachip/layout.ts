import type { Family, Steps } from '../family.js';
import { bondedLines, offsetFrom, roundUp } from '../recipe/layout.js';
import { lastData } from '../registers.js';
import { COMMANDS } from './commands.js';

const SHIFT_RIGHT = 0x04;
const SCAN_UP = 0x08;

/** The first source and gate that the chip drives. Only the four-byte form is known. */
function firstOutputs(init: Steps, scanStart: number | undefined): [number, number] {
  const data = scanStart === undefined ? undefined : lastData(init, scanStart);
  if (data?.length !== 4) return [0, 0];
  const view = new DataView(data.buffer, data.byteOffset);
  return [view.getUint16(0), view.getUint16(2)];
}

function fold(rows: readonly number[]): number[] {
  return rows.map((_, index) => rows.at(index % 2 ? -(index + 1) / 2 : index / 2) ?? -1);
}

/** These chips take pixels as one stream, so offsets are sent as padding. Some have `scanStart`. */
export function streamLayout(scanStart?: number): Family['layout'] {
  return (panel, init, bits) => {
    const { width, height, bonding } = panel;
    // Each of two chips has its own scan direction, which suits its half of the glass.
    const settings = bonding.dual ? undefined : lastData(init, COMMANDS.panelSetting);
    const setting = settings?.[0] ?? SHIFT_RIGHT | SCAN_UP;
    const [firstSource, firstGate] = firstOutputs(init, scanStart);
    const left = offsetFrom(bonding, 'sourceOffset', firstSource);
    const top = offsetFrom(bonding, 'gateOffset', firstGate);
    const columns = bondedLines(width, left, roundUp(left + width, 8 / bits), bonding.mirrorX);
    const rows = bondedLines(height, top, top + height, bonding.mirrorY);
    if (!(setting & SHIFT_RIGHT)) columns.reverse();
    if (!(setting & SCAN_UP)) rows.reverse();
    const gates = rows.length;
    return { columns, rows: bonding.foldedGates ? fold(rows) : rows, gates, addressing: [] };
  };
}
