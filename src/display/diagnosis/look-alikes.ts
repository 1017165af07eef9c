// Panels that look the same from outside, and how a refresh tells them apart.
import { isChip } from '../../controllers/registers.js';
import type { Panel } from '../../core/panel.js';
import type { WaitStep } from '../../core/program.js';
import { panels } from '../../panels/index.js';
import type { Mismatch } from '../options.js';

/** `refreshMs` is the longest time known, and a healthy panel may need only a third of it. */
const EARLY_SHARE = 0.3;
const LATE_SHARE = 1.5;
/** For power-off and the USB round trip, which are part of what is measured. */
const SLACK_MS = 1000;
const MOST_NAMED = 8;

function verdictOn(actualMs: number, expectedMs: number): 'early' | 'late' | undefined {
  if (actualMs > LATE_SHARE * expectedMs + SLACK_MS) return 'late';
  return expectedMs > SLACK_MS && actualMs < EARLY_SHARE * expectedMs ? 'early' : undefined;
}

/** Makers round a width up to whole bytes, or do not. */
function hasSameSize(a: Panel, b: Panel): boolean {
  return Math.ceil(a.width / 8) === Math.ceil(b.width / 8) && a.height === b.height;
}

/** The panels of about this size that BUSY cannot tell from it. */
function lookAlikesOf(chosen: Panel): Panel[] {
  const isAsLarge = ({ diagonalInches = NaN }: Panel) =>
    Math.abs(diagonalInches - (chosen.diagonalInches ?? NaN)) < 0.05;
  return panels
    .filter(({ id, busyLevel }) => id !== chosen.id && busyLevel === chosen.busyLevel)
    .filter((panel) => hasSameSize(panel, chosen) || isAsLarge(panel));
}

/** The slowest three-ink panel that would take this black-and-white panel's commands. */
export function threeInkTwinOf(chosen: Panel): Panel | undefined {
  if (chosen.palette.length > 2) return undefined;
  return lookAlikesOf(chosen)
    .filter((panel) => panel.controller === chosen.controller && hasSameSize(panel, chosen))
    .filter(({ palette }) => palette.length === 3)
    .sort((a, b) => b.refreshMs.full - a.refreshMs.full)[0];
}

/** A reset in mid-refresh harms the glass, so the wait lasts as long as the twin may need. */
export function allowingForTwin(chosen: Panel, wait: WaitStep): WaitStep {
  const twinMs = Math.ceil(LATE_SHARE * (threeInkTwinOf(chosen)?.refreshMs.full ?? 0));
  return { ...wait, timeoutMs: Math.max(wait.timeoutMs, twinMs) };
}

const seconds = (ms: number) => `${Math.round(ms / 100) / 10} s`;

/** `isTimed` says whether `actualMs` shows how long the panel's own waveform took. */
export function findMismatch(
  chosen: Panel,
  seen: { actualMs: number; expectedMs: number; isTimed: boolean; otherChip: string | undefined },
): Mismatch | undefined {
  const { actualMs, expectedMs, isTimed, otherChip } = seen;
  const reason = otherChip ? 'chip' : isTimed && verdictOn(actualMs, expectedMs);
  if (!reason) return undefined;
  const fits = ({ chip, refreshMs }: Panel) =>
    otherChip ? isChip(chip, otherChip) : !verdictOn(actualMs, refreshMs.full);
  const distance = (panel: Panel) =>
    Math.abs(Math.log(panel.refreshMs.full / actualMs)) +
    Number(!hasSameSize(panel, chosen)) +
    Number(panel.controller !== chosen.controller);
  const fitting = lookAlikesOf(chosen)
    .filter(fits)
    .sort((a, b) => distance(a) - distance(b));
  const sign = otherChip
    ? `The controller answers as a ${otherChip}, but ${chosen.name} has the ${chosen.chip}.`
    : `The refresh took ${seconds(actualMs)}, far ${reason === 'early' ? 'less' : 'more'} than the ${seconds(expectedMs)} of ${chosen.name}.`;
  const guess = fitting[0] ? ` It may be ${fitting[0].name}.` : '';
  const message = `${sign}${guess} If the picture looks wrong, check the model on the ribbon.`;
  const ids = fitting.slice(0, MOST_NAMED).map(({ id }) => id);
  return { reason, message, panels: ids, expectedMs, actualMs };
}
