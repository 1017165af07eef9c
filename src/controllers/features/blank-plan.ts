import { paletteFor, solidImage, type Mode, type Panel } from '../../core/panel.js';
import { command, waitForIdle, type PowerDownStep } from '../../core/program.js';
import { UC81XX } from '../commands/index.js';
import { assertReversible, planPowerDown, planRefresh } from '../index.js';
import type { RefreshPlan } from '../plan.js';
import { isCommand } from './edit.js';

const POWER_OFF_MS = 250;

/** The plan that draws one ink all over, for when only its other steps matter. */
export function blankPlan(panel: Panel, mode: Mode = 'full'): RefreshPlan {
  const image = solidImage(panel, 'white', paletteFor(panel, mode));
  return planRefresh(panel, { mode, image, previous: image });
}

/** The panel's power-down, for when its high voltage may be on without a refresh to end it. */
export function idlePowerDown(panel: Panel): readonly PowerDownStep[] {
  const powerDown = planPowerDown(panel);
  const { powerOff } = UC81XX;
  const complete =
    panel.controller === 'ssd16xx' || powerDown.some((step) => isCommand(step, powerOff.code));
  const steps = complete
    ? powerDown
    : [command(powerOff.code), waitForIdle(0, POWER_OFF_MS), ...powerDown];
  assertReversible(panel, steps);
  return steps;
}
