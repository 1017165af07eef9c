import {
  EpaperError,
  type Diagnosis,
  type ErrorCode,
  type InkImage,
  type Panel,
  type ShowResult,
} from 'epaper-panel';
import type { EpaperPanel } from 'epaper-panel/element';
import { duration } from '../panels/describe.js';
import { PICTURE_ERRORS } from '../picture/editor.js';
import { changeDetector, messageOf, type Store } from '../store.js';
import { displayOptions } from './options.js';

type Progress = GlobalEventHandlersEventMap['epaper-progress']['detail'];
/** Does one thing to the panel and says what came of it. */
type Job = (force: boolean) => Promise<string | undefined>;

const TEST_CARD_SENT = 'Test card sent. Look for all four edges, and each ink by its name.';

/** Refusals that protect the panel, and that its owner may overrule. */
const OVERRIDABLE: readonly ErrorCode[] = ['too-soon', 'temperature'];

/** Starts jobs on the panel, and keeps what the Send step shows about them. */
export class PanelJobs {
  working = false;
  progress: Progress | undefined;
  outcome: string | undefined;
  problem: { readonly message: string; readonly code: ErrorCode | undefined } | undefined;
  temperature: number | undefined;
  diagnosis: Diagnosis | undefined;
  #refused: Job | undefined;
  readonly #store: Store;
  readonly #element: EpaperPanel;

  constructor(store: Store, element: EpaperPanel) {
    this.#store = store;
    this.#element = element;
    element.addEventListener('epaper-progress', ({ detail }) => {
      this.progress = this.working ? detail : undefined;
      store.changed();
    });
    const panelChanged = changeDetector();
    element.addEventListener('epaper-preview', ({ detail }) => {
      this.outcome = undefined;
      if (panelChanged(detail.panel)) this.problem = this.#refused = this.temperature = undefined;
    });
    element.addEventListener('epaper-connection', () => {
      this.outcome = this.temperature = this.diagnosis = undefined;
      if (element.connection !== 'lost') this.problem = this.#refused = undefined;
    });
    element.addEventListener('epaper-error', ({ detail }) => this.#report(detail.error));
    addEventListener('beforeunload', (event) => {
      // A CH341A cannot power the panel down once the page has gone.
      if (this.working && element.bridge) event.preventDefault();
    });
    this.#countDownRest();
  }

  /** What real glass should show after the test card, for the user to compare. */
  get expectedGlass(): InkImage | undefined {
    const { bridge, display } = this.#element;
    return bridge && this.outcome === TEST_CARD_SENT ? display?.image : undefined;
  }

  updateElement(panel: Panel): void {
    const options = displayOptions(this.#store.settings, panel);
    this.#element.displayOptions = { ...options, onDailyRefreshError: this.#report };
  }

  send(): void {
    void this.#run(this.#sendPicture);
  }

  /** Overrules the last refusal, or sends during the panel's rest. */
  sendAnyway(): void {
    void this.#run(this.#refused ?? this.#sendPicture, true);
  }

  showTestCard(): void {
    this.#refresh('showTestCard', TEST_CARD_SENT);
  }

  clean(): void {
    this.#refresh('clean', 'The cleaning cycle has finished.');
  }

  clear(): void {
    this.#refresh('clear', 'The panel is white and asleep, ready for storage.');
  }

  readTemperature(): void {
    void this.#run(async () => {
      this.temperature = await this.#element.run((display) => display.readTemperature());
      return this.temperature === undefined
        ? 'The panel gave no temperature. Many driver boards cannot pass reads; that is harmless.'
        : 'Temperature read.';
    });
  }

  diagnose(): void {
    this.diagnosis = undefined;
    void this.#run(async () => {
      this.diagnosis = await this.#element.run((display) => display.diagnose());
      this.temperature = this.diagnosis.temperature;
      return undefined;
    });
  }

  readonly #sendPicture: Job = async (force) => {
    const result = await this.#element.send({ force });
    this.temperature = result.temperature ?? this.temperature;
    return this.#describe(result);
  };

  #describe({ mode, durationMs }: ShowResult): string {
    if (mode === 'unchanged') return 'The glass already shows this picture.';
    const kind = mode === 'grey4' ? 'four-grey' : mode;
    return this.#element.bridge
      ? `Sent: a ${kind} refresh in ${duration(durationMs)}.`
      : `Sent to the simulated glass: a ${kind} refresh.`;
  }

  #refresh(method: 'showTestCard' | 'clean' | 'clear', outcome: string): void {
    void this.#run(async (force) => {
      await this.#element.run<unknown>((display, options) =>
        display[method]({ ...options, force }),
      );
      return outcome;
    });
  }

  async #run(job: Job, force = false): Promise<void> {
    // The element would queue a second job, and so a double click would refresh twice.
    if (this.working) return;
    this.working = true;
    this.outcome = this.problem = this.#refused = undefined;
    this.#store.changed();
    try {
      this.outcome = await job(force);
    } catch (error) {
      this.#report(error);
      if (error instanceof EpaperError && OVERRIDABLE.includes(error.code)) this.#refused = job;
    }
    this.working = false;
    this.progress = undefined;
    this.#store.changed();
  }

  readonly #report = (error: unknown): void => {
    const code = error instanceof EpaperError ? error.code : undefined;
    if (code === 'aborted') this.outcome = 'Cancelled.';
    else if (!code || !PICTURE_ERRORS.includes(code)) {
      this.problem = { message: messageOf(error), code };
    }
    this.#store.changed();
  };

  #countDownRest(): void {
    let wasResting = false;
    setInterval(() => {
      const resting = this.#element.restMs > 0;
      if (!resting && this.problem?.code === 'too-soon') this.problem = this.#refused = undefined;
      if (resting || wasResting) this.#store.changed();
      wasResting = resting;
    }, 500);
  }
}
