import { isHarmlessOn } from '../../controllers/index.js';
import { blankPlan } from '../../controllers/recipe/plan.js';
import { checkedPanel, type Panel } from '../../core/panel.js';

/**
 * Whether a full refresh of `tried` can be sent to a panel that may really be any of `possible`.
 * It can if they all have its BUSY level, and none of its commands would program one of their chips.
 */
export function isSafeToTry(tried: Panel, possible: readonly Panel[]): boolean {
  const { load, refresh, powerDown } = blankPlan(checkedPanel(tried));
  const controllers = [...new Set(possible.map((panel) => checkedPanel(panel).controller))];
  return (
    possible.every(({ busyLevel }) => busyLevel === tried.busyLevel) &&
    [...load, ...refresh, ...powerDown].every((step) => isHarmlessOn(controllers, step))
  );
}
