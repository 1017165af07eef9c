import type { Controller, Panel } from '../core/panel.js';
import type { Step } from '../core/program.js';
import type { Family } from './family.js';
import { SSD16XX } from './ssd16xx/family.js';
import { JD796XX } from './ultrachip/jd796xx.js';
import { SPECTRA } from './ultrachip/spectra.js';
import { UC8159 } from './ultrachip/uc8159.js';
import { UC81XX } from './ultrachip/uc81xx.js';

const FAMILIES: Readonly<Record<Controller, Family>> = {
  ssd16xx: SSD16XX,
  uc81xx: UC81XX,
  uc8159: UC8159,
  jd796xx: JD796XX,
  spectra: SPECTRA,
};

export const CONTROLLERS = Object.keys(FAMILIES) as readonly Controller[];

export type HasController = Pick<Panel, 'controller'>;

export function familyOf({ controller }: HasController): Family {
  return FAMILIES[controller];
}

export function opcodeNamed(panel: HasController, name: string): number | undefined {
  const { commands } = familyOf(panel);
  return Object.hasOwn(commands, name) ? commands[name] : undefined;
}

/** With any other data, a chip ignores the command and stays awake. */
export function isDeepSleep(panel: HasController, step: Step): boolean {
  const { commands, sleep } = familyOf(panel);
  if (step.op !== 'command' || step.code !== commands.deepSleep) return false;
  return ((step.data[0] ?? 0) & sleep.mask) === sleep.key;
}

/** The controllers that BUSY cannot tell apart. */
export function controllersWith(busyLevel: number): Controller[] {
  return CONTROLLERS.filter((controller) => FAMILIES[controller].busyLevel === busyLevel);
}
