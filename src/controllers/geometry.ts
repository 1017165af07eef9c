import type { Rect } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import type { Plane, Recipe } from '../core/recipe.js';
import { compileInstruction, splitInstruction, type Words } from './instruction.js';
import { littleEndian, range, sizeWords, type Layout } from './layout.js';
import { solomonLayout } from './solomon-layout.js';
import { ramWindow, ultrachipLayout } from './ultrachip-layout.js';

/** A recipe applied to a panel's size and bonding. */
export interface Geometry {
  readonly words: Words;
  layoutOf(plane: Plane): Layout;
}

/** Words whose values are good enough to read the scan settings of a recipe with. */
export function provisionalWords({ height, bonding }: Panel): Words {
  const words = sizeWords(8, 8, { x: 0, y: 0, width: 8, height: 8 });
  return new Map(words).set('lastGate', littleEndian(bonding.gateOffset + height - 1));
}

/** Only a chip that can confine the refresh may be sent less: its RAM is lost in deep sleep. */
function confinesRefresh({ init, planes }: Recipe): boolean {
  const followsWindow = (operand: string) => operand.startsWith('left');
  const windowed = init.some((line) => splitInstruction(line)[1].some(followsWindow));
  return windowed && planes.every((plane) => !plane.columns);
}

/** `changed` is the part of the picture that must reach the glass; all of it by default. */
export function geometryOf(panel: Panel, recipe: Recipe, changed?: Rect): Geometry {
  const provisional = provisionalWords(panel);
  const init = recipe.init.map((line) => compileInstruction(panel, line, provisional));
  const solomon = panel.controller === 'ssd16xx';
  const wholeLayout = (plane: Plane | undefined): Layout => {
    const layout = solomon
      ? solomonLayout(panel, init)
      : ultrachipLayout(panel, init, plane?.bits ?? 1);
    if (!plane?.columns) return layout;
    return { ...layout, columns: range(...plane.columns).map((at) => layout.columns[at] ?? -1) };
  };

  const scan = wholeLayout(recipe.planes[0]);
  const whole = { x: 0, y: 0, width: scan.columns.length, height: scan.rows.length };
  const part = changed && !solomon && confinesRefresh(recipe) && ramWindow(scan, changed);
  const gates = solomon ? panel.bonding.gateOffset + panel.height : whole.height;
  return {
    words: sizeWords(whole.width, gates, part || whole),
    layoutOf(plane) {
      const layout = wholeLayout(plane);
      if (!part) return layout;
      const columns = layout.columns.slice(part.x, part.x + part.width);
      return { ...layout, columns, rows: layout.rows.slice(part.y, part.y + part.height) };
    },
  };
}
