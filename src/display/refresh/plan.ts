import type { ChipSettings } from '../../controllers/chip-settings.js';
import type { RefreshPlan, Steps } from '../../controllers/family.js';
import { applySettings, assertReversible, datasheetOf } from '../../controllers/index.js';
import type { Mode, Panel } from '../../core/panel.js';
import { expectedWait, waitForRefresh, type WaitStep } from '../../core/program.js';
import { allowingForTwin, threeInkTwinOf } from '../diagnosis/look-alikes.js';
import { amended, hasCode } from '../errors.js';

/** A controller's plan, with the display's settings and deadline, and known to be reversible. */
export interface Plan extends RefreshPlan {
  /** All of its steps, in order. */
  readonly steps: Steps;
  /** The wait that ends `refresh`. */
  readonly wait: WaitStep;
  /** The fixed delays from the start of the refresh to deep sleep. */
  readonly delaysMs: number;
  /** No setting makes the refresh take another time than the panel's sources give. */
  readonly hasOwnWaveform: boolean;
  /** The plan that the panel's vendor prescribes at this temperature. */
  readonly at: (celsius: number) => Plan;
}

export function planFor(
  panel: Panel,
  vendors: RefreshPlan,
  mode: Mode,
  settings: ChipSettings,
): Plan {
  const { frameRateHz, waveforms, temperature } = settings;
  const planWith = (prescribed?: ChipSettings): Plan => {
    const set = applySettings(panel, vendors, mode, { ...prescribed, ...settings });
    const wait = allowingForTwin(panel, waitForRefresh(panel.busyLevel, expectedWait(set.refresh)));
    const refresh = set.refresh.with(-1, wait);
    const steps = [...set.load, ...refresh, ...set.powerDown];
    assertReversible(panel, steps);
    const plan: Plan = {
      ...{ ...set, refresh, steps, wait },
      delaysMs: set.powerDown.reduce((sum, step) => sum + (step.op === 'delay' ? step.ms : 0), 0),
      hasOwnWaveform: (frameRateHz ?? waveforms?.[mode] ?? temperature?.forced) === undefined,
      at(celsius) {
        const others = datasheetOf(panel)?.settingsAt?.(celsius, vendors.load);
        return others ? planWith(others) : plan;
      },
    };
    return plan;
  };
  return planWith();
}

/** Adds to a refresh's `busy-timeout` that the twin's time was allowed for. */
export function namingTwin(panel: Panel, error: unknown): unknown {
  const twin = threeInkTwinOf(panel);
  if (!twin || !hasCode(error, 'busy-timeout')) return error;
  const message = `${error.message} Even its three-colour twin, ${twin.name}, should have finished by then.`;
  return amended(error, { message, panels: [twin.id] });
}
