import type { Rect } from '../../core/image.js';
import type { Panel } from '../../core/panel.js';
import type { Plane, Recipe } from '../../core/recipe.js';
import { familyOf } from '../families.js';
import { compileInstruction, splitInstruction, type Words } from './instruction.js';
import { littleEndian, range, type Layout } from './layout.js';

/** A recipe applied to a panel's size and bonding. */
export interface Geometry {
  readonly words: Words;
  layoutOf(plane: Plane): Layout;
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
function confinesRefresh({ init, planes }: Recipe): boolean {
  const followsWindow = (operand: string) => operand.startsWith('left');
  const windowed = init.some((line) => splitInstruction(line)[1].some(followsWindow));
  return windowed && planes.every((plane) => !plane.columns);
}

/** `changed` is the part of the picture that must reach the glass; all of it by default. */
export function geometryOf(panel: Panel, recipe: Recipe, changed?: Rect): Geometry {
  const family = familyOf(panel);
  const provisional = provisionalWords(panel);
  const init = recipe.init.map((line) => compileInstruction(panel, line, provisional));
  const wholeLayout = (plane: Plane | undefined): Layout => {
    const layout = family.layout(panel, init, plane?.bits ?? 1);
    if (!plane?.columns) return layout;
    return { ...layout, columns: range(...plane.columns).map((at) => layout.columns[at] ?? -1) };
  };

  const scan = wholeLayout(recipe.planes[0]);
  const whole = { x: 0, y: 0, width: scan.columns.length, height: scan.rows.length };
  const part = changed && confinesRefresh(recipe) && family.window?.(scan, changed);
  return {
    words: sizeWords(whole.width, scan.gates, part || whole),
    layoutOf(plane) {
      const layout = wholeLayout(plane);
      if (!part) return layout;
      const columns = layout.columns.slice(part.x, part.x + part.width);
      return { ...layout, columns, rows: layout.rows.slice(part.y, part.y + part.height) };
    },
  };
}
