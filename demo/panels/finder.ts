import { isSafeToTry, type Diagnosis, type Panel } from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import type { PanelJobs } from '../hardware/jobs.js';
import type { Store } from '../store.js';
import { inkSet } from './describe.js';
import type { PanelLibrary } from './library.js';
import { search } from './search.js';

/** Makers round the same glass differently: 5.65 and 5.7, or 4 and 4.01. */
const SAME_SIZE_INCHES = 0.07;

export const SIGHTINGS = {
  nothing: 'Nothing changed',
  noise: 'Noise, or only a part of it',
  displaced: 'Mirrored, shifted or inverted',
  pale: 'Pale, or in the wrong colours',
} as const;
export type Sighting = keyof typeof SIGHTINGS;

export interface Clues {
  readonly inches: number | undefined;
  /** As `inkSet` gives them. */
  readonly inks: string | undefined;
  readonly marking: string;
}

export const ofSize = (panels: readonly Panel[], inches = NaN) =>
  panels.filter(({ diagonalInches = NaN }) => Math.abs(diagonalInches - inches) < SAME_SIZE_INCHES);

/** The panels that fit the clues. A marking that none of them has rules none out. */
export function candidatesFor(panels: readonly Panel[], { inches, inks, marking }: Clues) {
  const alike = ofSize(panels, inches).filter((panel) => inkSet(panel) === inks);
  const marked = search(alike, marking).panels;
  const distance = ({ diagonalInches = 0 }: Panel) => Math.abs(diagonalInches - (inches ?? 0));
  // An entry that is sold under many markings is the likelier one.
  const likelier = (a: Panel, b: Panel) =>
    distance(a) - distance(b) || b.markings.length - a.markings.length;
  return {
    panels: (marked.length ? marked : alike).toSorted(likelier),
    isMarkingUnknown: alike.length > 0 && marked.length === 0,
  };
}

/** Two panels with the same key would put the same test card on the glass. */
const commandsOf = ({ controller, width, height, bonding, recipes }: Panel) =>
  JSON.stringify([controller, width, height, bonding, recipes.full]);

/** Narrows the catalogue by what the owner knows, and then by what the test card does. */
export class PanelFinder {
  clues: Clues = { inches: undefined, inks: undefined, marking: '' };
  step: 'clues' | 'testing' | 'asking' | 'resting' | 'found' | 'none' = 'clues';
  /** The first is the one being tried. */
  remaining: readonly Panel[] = [];
  /** What came of each panel that was tried or left out, for the report. */
  history: readonly string[] = [];
  /** The wiring fault that ended the search. */
  fault: Diagnosis | undefined;
  #restEndsAt = 0;
  #panelBefore = '';
  /** Counts searches, so that one which was given up does nothing more. */
  #attempt = 0;
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;
  readonly #jobs: PanelJobs;

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary, jobs: PanelJobs) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    this.#jobs = jobs;
  }

  get candidates() {
    return candidatesFor(this.#library.all, this.clues);
  }

  get isTrying(): boolean {
    return this.step === 'testing' || this.step === 'asking' || this.step === 'resting';
  }

  /** The library keeps a rest for each id, but every candidate is drawn on the same glass. */
  get restMs(): number {
    return this.#restEndsAt - Date.now();
  }

  setClues(clues: Partial<Clues>): void {
    this.clues = { ...this.clues, ...clues };
    this.#store.changed();
  }

  /** Fills in what is known of a panel that turned out to be the wrong one. */
  startFrom(panel: Panel, { sameInks }: { sameInks: boolean }): void {
    const inks = sameInks ? inkSet(panel) : undefined;
    this.setClues({ inches: panel.diagonalInches, inks, marking: '' });
  }

  async start(): Promise<void> {
    const attempt = ++this.#attempt;
    const candidates = this.candidates.panels;
    this.#panelBefore = this.#store.settings.panel;
    this.#restEndsAt = Date.now() + this.#element.restMs;
    this.history = this.remaining = [];
    this.fault = undefined;
    this.#go('testing');
    const answering = await this.#findAnswering(candidates, attempt);
    if (attempt !== this.#attempt) return;
    // The owner may be wrong about the colours, so any chip of this size may be the real one.
    const possible = ofSize(this.#library.all, this.clues.inches).filter(
      ({ busyLevel }) => busyLevel === answering?.busyLevel,
    );
    this.remaining = candidates.filter((panel) => {
      const isSafe = !!answering && isSafeToTry(panel, possible);
      if (!isSafe && answering) this.#note(panel, 'left out, as not safe for the chip');
      return isSafe;
    });
    await this.#goOn();
  }

  async tryNext(): Promise<void> {
    const [attempt, [panel]] = [this.#attempt, this.remaining];
    if (!panel) return;
    this.#use(panel.id);
    this.#go('testing');
    let problem = await this.#jobs.showTestCard();
    // Its own rest is no longer than the one that has just been waited out, or overruled.
    if (problem?.code === 'too-soon') problem = await this.#jobs.sendAnyway();
    if (attempt !== this.#attempt) return;
    this.#restEndsAt = Date.now() + this.#element.restMs;
    if (!problem) {
      this.#go('asking');
      return;
    }
    this.#drop(panel, problem.message);
    if (!this.#element.bridge) this.remaining = [];
    await this.#goOn();
  }

  accept(): void {
    this.#library.choose(this.#store.settings.panel);
    this.#go('found');
  }

  async reject(sighting: Sighting): Promise<void> {
    const [panel] = this.remaining;
    if (!panel) return;
    this.#drop(panel, SIGHTINGS[sighting]);
    // A picture that can be made out means that the chip was right, or nearly so.
    const isChipRight = sighting === 'displaced' || sighting === 'pale';
    const rank = ({ chip }: Panel) => Number((chip === panel.chip) !== isChipRight);
    this.remaining = this.remaining.toSorted((a, b) => rank(a) - rank(b));
    await this.#goOn();
  }

  /** Ends the search. Unless it found a panel, the one from before it is chosen again. */
  reset(): void {
    this.#attempt++;
    if (this.isTrying) this.#element.cancel();
    // Not sooner, since the report needs the last candidate's wire log.
    if (this.isTrying || this.step === 'none') this.#use(this.#panelBefore);
    this.#go('clues');
  }

  /** The diagnosis harms no chip, and tells which BUSY level, and so which families, this one has. */
  async #findAnswering(candidates: readonly Panel[], attempt: number): Promise<Panel | undefined> {
    for (const level of new Set(candidates.map(({ busyLevel }) => busyLevel))) {
      const panel = candidates.find(({ busyLevel }) => busyLevel === level);
      if (!panel || attempt !== this.#attempt) break;
      this.#use(panel.id);
      const problem = await this.#jobs.diagnose();
      const { diagnosis } = this.#jobs;
      // A look-alike is another chip that answers with the same level.
      if (diagnosis?.healthy || diagnosis?.findings.some(({ code }) => code === 'look-alike')) {
        this.fault = undefined;
        return panel;
      }
      this.fault ??= diagnosis;
      const codes = diagnosis?.findings.map(({ code }) => code).join(' or ');
      this.#note(panel, `diagnosis: ${codes ?? problem?.message ?? ''}`);
    }
    return undefined;
  }

  async #goOn(): Promise<void> {
    if (this.remaining.length === 0) this.#go('none');
    else if (this.restMs > 0) this.#go('resting');
    else await this.tryNext();
  }

  #drop(panel: Panel, why: string): void {
    this.#note(panel, why);
    this.remaining = this.remaining.filter((other) => commandsOf(other) !== commandsOf(panel));
  }

  #note({ id, chip }: Panel, what: string): void {
    this.history = [...this.history, `${id} (${chip}): ${what}`];
  }

  #use(panel: string): void {
    this.#store.set({ panel, mode: 'auto' });
  }

  #go(step: PanelFinder['step']): void {
    this.step = step;
    this.#store.changed();
  }
}
