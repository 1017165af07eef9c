import type { RunResult } from '../core/bridge.js';
import type { Panel } from '../core/panel.js';
import type { Program } from '../core/program.js';
import type { ChipSettings } from './chip-settings.js';
import { familyOf } from './families.js';
import type { Answers, Missing, Query } from './family.js';
import { sentTo } from './recipe/instruction.js';
import { blankPlan } from './recipe/plan.js';
import { unsupported } from './registers.js';
import { requiredDatasheet } from './settings.js';
import { powerOnSteps } from './wiring-checks.js';

const DESCRIPTIONS: Record<keyof Answers, string> = {
  status: 'a status register',
  revision: 'a revision register',
  supplyLow: 'low-voltage detection',
  vcom: 'a VCOM register',
  measuredVcom: 'a VCOM measurement',
  otp: 'a way to read OTP',
};

/** Throws `unsupported` unless the chip's datasheet has this read. */
export function queryOf<Name extends keyof Answers>(panel: Panel, name: Name) {
  const query: Query<Answers[Name]> | Missing = requiredDatasheet(panel, DESCRIPTIONS[name]).reads[
    name
  ];
  if ('lacks' in query) throw unsupported(panel, query.lacks, query.instead);
  const load = query.afterLoad ? blankPlan(panel).load : [];
  return { ...query, program: [...load, ...sentTo(panel, 'first', query.program)] };
}

/** For a chip that has just been reset. */
export function temperatureQuery(panel: Panel, settings: ChipSettings): Query<number> {
  const { temperature, sensorNeedsPower } = familyOf(panel);
  const query = temperature(settings);
  const powerOn = sensorNeedsPower ? powerOnSteps(panel) : [];
  return { ...query, program: [...powerOn, ...sentTo(panel, 'first', query.program)] };
}

export function answerTo<T>(query: Query<T>, { reads }: Pick<RunResult, 'reads'>): T | undefined {
  return query.decode(Uint8Array.from(reads.flatMap((bytes) => [...bytes])));
}

/** Finds out whether reads get through, by making the same one twice. It changes nothing. */
export function statusProbe(panel: Pick<Panel, 'controller' | 'chip'>): Program {
  const read = familyOf(panel).statusRead(panel.chip);
  return read ? [read, read] : [];
}

/**
 * An undriven line reads as all ones, as all zeros, or as noise that does not repeat. After an
 * opcode that ends in 0 it is slow to rise, so the first byte of a longer answer proves nothing.
 */
export function isAnswered([first, second]: readonly Uint8Array[]): boolean {
  if (!first || first.join() !== second?.join()) return false;
  const end = first.slice(-2);
  return end.some((byte) => byte !== 0xff) && end.some((byte) => byte !== 0);
}
