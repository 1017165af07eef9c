import type { Rect } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import type { Plane, Recipe } from '../../core/recipe.js';
import { familyOf } from '../families.js';
import { compileLines, splitInstruction, type Chips, type Words } from './instruction.js';
import { cropped, littleEndian, range, ramWindow, type Layout } from './layout.js';

/** A plane as it goes to one chip. */
export interface PlaneWrite {
  readonly plane: Plane;
  readonly layout: Layout;
  readonly chips: Chips;
}

/** A recipe applied to a panel's size and bonding. */
export interface Geometry {
  readonly words: Words;
  /** In the order that they are sent. With two chip selects, each plane comes twice. */
  readonly writes: readonly PlaneWrite[];
}

/** What the words of a recipe stand for, given the area that the chip scans and the part sent. */
function sizeWords(width: number, height: number, sent: Rect): Map<string, number[]> {
  const [right, bottom] = [sent.x + sent.width - 1, sent.y + sent.height - 1];
  const values = { width, height, left: sent.x, right, top: sent.y, bottom };
  const words = new Map([['lastGate', littleEndian(height - 1)]]);
  for (const [name, value] of Object.entries(values)) {
    words.set(`${name}8`, [value]).set(`${name}16`, littleEndian(value).reverse());
  }
  return words;
}

/** Words whose values are good enough to read the scan settings of a recipe with. */
export function provisionalWords({ height, bonding }: Panel): Words {
  const words = sizeWords(8, 8, { x: 0, y: 0, width: 8, height: 8 });
  return words.set('lastGate', littleEndian(bonding.gateOffset + height - 1));
}

/** Only a chip that can confine the refresh may be sent less: its RAM is lost in deep sleep. */
export function confinesRefresh({ bonding }: Panel, { init, planes }: Recipe): boolean {
  const followsWindow = (operand: string) => operand.startsWith('left');
  const windowed = init.some((line) => splitInstruction(line)[1].some(followsWindow));
  return windowed && !bonding.twoSelects && planes.every((plane) => !plane.columns);
}

/** With two chip selects, each chip is laid out as a panel of half the width. */
function wholeWrite(panel: Panel, recipe: Recipe, plane: Plane, chips: Chips): PlaneWrite {
  const width = chips === 'both' ? panel.width : panel.width / 2;
  const init = compileLines(panel, recipe.init, provisionalWords(panel), chips);
  const layout = familyOf(panel).layout({ ...panel, width }, init, plane.bits ?? 1);
  const left = chips === 'second' ? width : 0;
  const all = layout.columns.map((x) => (x >= 0 && x < width ? left + x : -1));
  const columns = plane.columns ? range(...plane.columns).map((at) => all[at] ?? -1) : all;
  return { plane, chips, layout: { ...layout, columns } };
}

/** `changed` is the part of the picture that must reach the glass; all of it by default. */
export function geometryOf(panel: Panel, recipe: Recipe, changed?: Rect): Geometry {
  const halves: Chips[] = panel.bonding.twoSelects ? ['first', 'second'] : ['both'];
  const writes = halves.flatMap((chips) =>
    recipe.planes.map((plane) => wholeWrite(panel, recipe, plane, chips)),
  );
  const scan = writes[0]?.layout ?? { columns: [], rows: [], gates: 0 };
  const whole = { x: 0, y: 0, width: scan.columns.length, height: scan.rows.length };
  const isConfined = changed && confinesRefresh(panel, recipe) && familyOf(panel).confinesRefresh;
  const part = (isConfined && ramWindow(scan, changed)) || whole;
  return {
    words: sizeWords(whole.width, scan.gates, part),
    writes: writes.map((write) =>
      part === whole ? write : { ...write, layout: cropped(write.layout, part) },
    ),
  };
}
