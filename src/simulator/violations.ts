/** What would fail on a real panel, or harm it. `docs/reference/simulator.md` explains each. */
export type ViolationKind =
  | 'busy'
  | 'asleep'
  | 'unknown-command'
  | 'parameter-count'
  | 'outside-ram'
  | 'unwritten-ram'
  | 'no-power'
  | 'no-waveform'
  | 'interrupted'
  | 'high-voltage'
  | 'irreversible'
  | 'clock-too-fast'
  | 'chip-select'
  | 'contention';

/** One breach of the chip's rules. */
export interface Violation {
  /** Which rule was broken. */
  readonly kind: ViolationKind;
  /** What happened, for people. */
  readonly message: string;
}

export type Report = (kind: ViolationKind, message: string) => void;

/** A garbled wire turns a picture into thousands of commands. */
const MOST_OF_ONE_KIND = 50;

/** Appends to `list`, leaving out direct repeats. One kind's flood never hides another kind. */
export function reportTo(list: Violation[]): Report {
  return (kind, message) => {
    if (list.at(-1)?.message === message) return;
    if (list.filter((other) => other.kind === kind).length >= MOST_OF_ONE_KIND) return;
    list.push({ kind, message });
  };
}
