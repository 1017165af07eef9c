import type { Diagnosis, ErrorCode, InkImage, ShowResult } from 'epaper-panel';
import type { EpaperPanel, SendOptions } from 'epaper-panel/element';
import { duration } from '../panels/describe.js';
import type { PanelLibrary } from '../panels/library.js';
import { PICTURE_ERRORS, problemOf, type Problem } from '../problem.js';
import { changeDetector, type Store } from '../store.js';
import { displayOptions } from './options.js';

type Progress = GlobalEventHandlersEventMap['epaper-progress']['detail'];
/** Does one thing to the panel and says what came of it. */
type Job = (force: boolean) => Promise<string | undefined>;
/** Resolves to why the job failed, if it did. */
export type Ending = Promise<Problem | undefined>;

const TEST_CARD_SENT = 'Test card sent. Look for all four edges, and each ink by its name.';
export const UNCHANGED = 'The glass already shows this picture.';

/** Starts jobs on the panel, and keeps what the Send step shows about them. */
export class PanelJobs {
  working = false;
  progress: Progress | undefined;
  outcome: string | undefined;
  problem: Problem | undefined;
  /** The last refresh on this panel and connection. */
  result: ShowResult | undefined;
  temperature: number | undefined;
  diagnosis: Diagnosis | undefined;
  #lastJob: Job | undefined;
  readonly #store: Store;
  readonly #element: EpaperPanel;
  readonly #library: PanelLibrary;
  readonly #panelChanged = changeDetector();
  readonly #kindChanged = changeDetector();

  constructor(store: Store, element: EpaperPanel, library: PanelLibrary) {
    this.#store = store;
    this.#element = element;
    this.#library = library;
    element.addEventListener('epaper-progress', ({ detail }) => {
      this.progress = this.working ? detail : undefined;
      store.changed();
    });
    element.addEventListener('epaper-preview', () => (this.outcome = undefined));
    element.addEventListener('epaper-connection', () => {
      this.#forgetFindings();
      if (element.connection !== 'lost') this.problem = undefined;
    });
    element.addEventListener('epaper-error', ({ detail }) => {
      if (!this.working) this.#report(detail.error);
    });
    addEventListener('beforeunload', (event) => {
      // A CH341A cannot power the panel down once the page has gone.
      if (this.working && element.bridge) event.preventDefault();
    });
  }

  /** What real glass should show after the test card, for the user to compare. */
  get expectedGlass(): InkImage | undefined {
    const { bridge, display } = this.#element;
    return bridge && this.outcome === TEST_CARD_SENT ? display?.image : undefined;
  }

  updateElement({ alwaysCheck }: { alwaysCheck: boolean }): void {
    const { panel } = this.#library;
    this.#element.displayOptions = {
      ...displayOptions(this.#store.settings, panel),
      ...(alwaysCheck && { checks: true }),
      // In every mode, since a change of options would lose what is known of the glass.
      limitPartials: true,
      onDailyRefreshError: this.#report,
    };
    if (this.#kindChanged(this.#store.settings.kind)) this.outcome = undefined;
    if (this.#panelChanged(panel)) {
      this.#forgetFindings();
      this.problem = undefined;
    }
    if (this.problem?.code === 'too-soon' && this.#element.restMs <= 0) this.problem = undefined;
  }

  send(): Ending {
    return this.#run(this.#sendPicture);
  }

  /** Sends on a timer, which waits out a rest or an unplug, so those are no failure to show. */
  update(): Ending {
    const job: Job = (force) => this.#sendPicture(force, { skipUnchanged: true });
    return this.#run(job, { expected: ['too-soon', 'disconnected'] });
  }

  /** For a panel that was swapped, or drawn on by something else. */
  redrawAll(): Ending {
    return this.#run(async (force) => {
      await this.#element.forget();
      return this.#sendPicture(force);
    });
  }

  /** Overrules the last refusal, or sends during the panel's rest. */
  sendAnyway(): Ending {
    return this.#run(this.#refusedJob, { force: true });
  }

  sendWithoutChecks(): Ending {
    this.#library.checks = false;
    return this.#run(this.#refusedJob);
  }

  showTestCard(): Ending {
    return this.#refresh('showTestCard', TEST_CARD_SENT);
  }

  clean(): Ending {
    return this.#refresh('clean', 'The cleaning cycle has finished.');
  }

  clear(): Ending {
    return this.#refresh('clear', 'The panel is white and asleep, ready for storage.');
  }

  readTemperature(): Ending {
    return this.#run(async () => {
      this.temperature = await this.#element.run((display) => display.readTemperature());
      return this.temperature === undefined
        ? 'The panel gave no temperature. Many driver boards cannot pass reads; that is harmless.'
        : 'Temperature read.';
    });
  }

  diagnose(): Ending {
    return this.#run(async () => {
      this.diagnosis = undefined;
      this.diagnosis = await this.#element.run((display) => display.diagnose());
      this.temperature = this.diagnosis.temperature ?? this.temperature;
      return undefined;
    });
  }

  get #refusedJob(): Job {
    return (this.problem && this.#lastJob) ?? this.#sendPicture;
  }

  readonly #sendPicture = async (force: boolean, options: SendOptions = {}) => {
    const result = await this.#element.send({ ...options, force });
    if (result.mode === 'unchanged') return UNCHANGED;
    this.#note(result);
    const kind = result.mode === 'grey4' ? 'four-grey' : result.mode;
    return result.simulated
      ? `Sent to the simulated glass: a ${kind} refresh.`
      : `Sent: a ${kind} refresh in ${duration(result.durationMs)}.`;
  };

  #refresh(method: 'showTestCard' | 'clean' | 'clear', outcome: string): Ending {
    return this.#run(async (force) => {
      this.#note(
        await this.#element.run((display, options) => display[method]({ ...options, force })),
      );
      return outcome;
    });
  }

  #note(result: ShowResult): void {
    this.result = result;
    this.temperature = result.temperature ?? this.temperature;
  }

  #forgetFindings(): void {
    this.outcome = this.result = this.temperature = this.diagnosis = undefined;
  }

  async #run(job: Job, { force = false, expected = [] as readonly ErrorCode[] } = {}): Ending {
    // The element would queue a second job, and so a double click would refresh twice.
    if (this.working) return { message: 'The panel is busy.', code: 'device-in-use' };
    this.working = true;
    this.outcome = this.problem = undefined;
    this.#lastJob = job;
    this.#store.changed();
    this.#store.flush();
    try {
      this.outcome = await job(force);
      return undefined;
    } catch (error) {
      const problem = problemOf(error);
      if (!expected.some((code) => code === problem.code)) this.#report(error);
      return problem;
    } finally {
      this.working = false;
      this.progress = undefined;
      this.#store.changed();
    }
  }

  readonly #report = (error: unknown): void => {
    const problem = problemOf(error);
    if (!this.working) this.#lastJob = undefined;
    if (problem.code === 'aborted') this.outcome = 'Cancelled.';
    else if (!PICTURE_ERRORS.includes(problem.code)) this.problem = problem;
    this.#store.changed();
  };
}
