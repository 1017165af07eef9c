import type { Panel } from '../../core/panel.js';
import { panels } from '../../panels/index.js';
import type { Mismatch } from '../options.js';

const TEXTS = {
  'no-panel': [
    'No panel is connected, or its ribbon is reversed.',
    'Unplug the USB cable, open the latch, push the ribbon fully in with its contacts towards those of the connector, and close the latch. Check VCC and GND.',
  ],
  'power-low': [
    'The driver board has no power.',
    'If the board has a PWR pin, wire it to the PWR pin of the bridge or to 3.3 V. Check that VCC has 3.3 V.',
  ],
  'busy-floating': [
    'The BUSY line is not connected.',
    'Wire BUSY to the pin in the wiring table. If it cannot be wired, set it as not wired, to run on fixed waits.',
  ],
  'busy-stuck': [
    'The BUSY line is stuck at one level.',
    'Check that BUSY is not swapped with another wire, or shorted to GND or 3.3 V.',
  ],
  'wrong-panel': [
    'BUSY has the other polarity, so the controller is of another family than the chosen panel.',
    'Read the model on the ribbon and choose that panel. Revisions of one size often differ in just this way.',
  ],
  'reset-not-wired': [
    'RST does not reach the panel, so it cannot be woken from deep sleep.',
    'Wire RST to the pin in the wiring table, then unplug the panel for a moment.',
  ],
  'commands-not-arriving': [
    'Commands do not reach the controller: DC, CS, the clock or the data line is open or swapped, or the 3-wire/4-wire switch is set wrongly.',
    'Check those four wires against the wiring table. Set the interface switch (BS) to 4-wire, or to 3-wire if you turned that option on.',
  ],
  'look-alike': [
    'The wiring is sound, but the panel behaves like another model than the chosen one.',
    'Read the model on the ribbon and choose that panel. The versions of one size often look the same.',
  ],
  'reads-unavailable': [
    'The controller cannot be read back, as is the case on many modules.',
    'Nothing to do: pictures work without reads. The temperature stays unknown, so it is not checked.',
  ],
  'busy-not-checked': [
    'BUSY is set as not wired, so most faults cannot be seen.',
    'Wire BUSY and turn off fixed waits for a full diagnosis.',
  ],
} as const;

/** What a diagnosis can find. `docs/guides/troubleshooting.md` explains each. */
export type FindingCode = keyof typeof TEXTS;

/** A fault, a possible cause of one, or a note. */
export interface Finding {
  /** What was found, for programs. */
  readonly code: FindingCode;
  /** A `note` needs no action. */
  readonly severity: 'fault' | 'note';
  /** False when this is one of several causes that the wire cannot tell apart. */
  readonly certain: boolean;
  /** What was found, for people. */
  readonly message: string;
  /** What to do about it. */
  readonly remedy: string;
  /** With `wrong-panel` and `look-alike`: the ids of the panels that would fit, the likeliest first. */
  readonly panels?: readonly string[];
}

/** What `Display.diagnose` found. */
export interface Diagnosis {
  /** No fault was found. There may still be notes. */
  readonly healthy: boolean;
  /** The likeliest first. */
  readonly findings: readonly Finding[];
  /** In °C, where the module passes reads and a datasheet covers the chip. */
  readonly temperature?: number | undefined;
}

function ofOtherPolarity(chosen: Panel): string[] {
  const area = ({ width, height }: Panel) => width * height;
  const distance = (panel: Panel) => Math.abs(Math.log(area(panel) / area(chosen)));
  const fitting = panels.filter(({ busyLevel }) => busyLevel !== chosen.busyLevel);
  return fitting.sort((a, b) => distance(a) - distance(b)).map(({ id }) => id);
}

function finding(code: FindingCode, severity: Finding['severity'], certain = true): Finding {
  const [message, remedy] = TEXTS[code];
  return { code, severity, certain, message, remedy };
}

/** One fault, whose cause is any one of `causes`, the likeliest first. */
export function fault(panel: Panel, ...causes: FindingCode[]): Diagnosis {
  const findings = causes.map((code) => ({
    ...finding(code, 'fault', causes.length === 1),
    ...(code === 'wrong-panel' && { panels: ofOtherPolarity(panel) }),
  }));
  return { healthy: false, findings };
}

export function healthy(notes: readonly FindingCode[], temperature?: number): Diagnosis {
  return { healthy: true, findings: notes.map((code) => finding(code, 'note')), temperature };
}

/** Only another chip's answer is proof: glass can be slow or quick for other reasons. */
export function lookAlike({ reason, message, panels }: Mismatch): Diagnosis {
  const findings = [{ ...finding('look-alike', 'fault', reason === 'chip'), message, panels }];
  return { healthy: false, findings };
}
