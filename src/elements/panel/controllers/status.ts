import { EpaperError } from '../../../core/errors.js';
import type { Progress } from '../../../index.js';
import { emit, type Connection, type DoneDetail, type ProgressDetail } from '../../events.js';
import { asEpaperError } from '../errors.js';
import type { PanelSettings, View } from '../settings.js';
import type { Target } from './connection.js';
import type { PreviewController } from './preview.js';

const TICK_MS = 250;
/** A new picture changes nothing about these, so they stay in view. */
const LASTING: readonly unknown[] = [
  ...['too-soon', 'firmware-version', 'access-denied', 'device-in-use'],
  ...['wrong-device', 'wrong-jumper'],
];

/** Keeps what the element says about its work, and fires the matching events. */
export class StatusController {
  /** How the last call ended. */
  outcome: DoneDetail | EpaperError | undefined;
  progress: ProgressDetail | undefined;
  /** The view that `view="auto"` stands for. */
  autoView: View = 'preview';

  #warned: readonly string[] = [];
  #ticker: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly host: PanelSettings,
    private readonly preview: PreviewController,
  ) {}

  get error(): EpaperError | undefined {
    return this.outcome instanceof EpaperError ? this.outcome : undefined;
  }

  /** Makes a public call, and shows its failure. */
  async report<Result>(call: () => Promise<Result>): Promise<Result> {
    try {
      if (!this.host.isConnected) {
        throw new EpaperError(
          'bad-argument',
          '<epaper-panel> is not on a page. Add it to one first.',
        );
      }
      if (this.outcome !== this.preview.failure) this.setOutcome(undefined);
      return await call();
    } catch (cause) {
      throw this.#showError(asEpaperError(cause));
    }
  }

  setOutcome(outcome: DoneDetail | EpaperError | undefined): void {
    this.outcome = outcome;
    this.host.requestUpdate();
  }

  showPreview(): void {
    const { current, failure } = this.preview;
    if (this.autoView === 'glass' && !this.host.autoSend) this.autoView = 'preview';
    if (failure) this.#showError(failure);
    else this.setOutcome(LASTING.includes(this.error?.code) ? this.error : undefined);
    if (!current || failure) return;
    for (const message of current.warnings.filter((one) => !this.#warned.includes(one))) {
      if (emit(this.host, 'epaper-warning', { message }))
        console.warn(`<epaper-panel>: ${message}`);
    }
    this.#warned = current.warnings;
    const { image, original, rotation, panel } = current;
    emit(this.host, 'epaper-preview', { image, original, rotation, panel });
  }

  showConnection(connection: Connection): void {
    this.setOutcome(this.error);
    emit(this.host, 'epaper-connection', { connection });
  }

  /** A stage of known length is counted down, until the next one or `endProgress`. */
  showProgress({ stage, fraction, expectedMs }: Progress, { display, speed }: Target): void {
    const simulated = display.bridge.info.kind === 'simulator';
    if (simulated && stage === 'refreshing') this.autoView = 'glass';
    const totalMs = (expectedMs ?? 0) / speed;
    const end = performance.now() + totalMs;
    const tick = (): void => {
      const remainingMs = Math.max(0, end - performance.now());
      const share = totalMs ? { fraction: 1 - remainingMs / totalMs, remainingMs } : { fraction };
      this.progress = { stage, simulated, ...share };
      this.host.requestUpdate();
      emit(this.host, 'epaper-progress', this.progress);
    };
    this.endProgress();
    if (totalMs) this.#ticker = setInterval(tick, TICK_MS);
    tick();
  }

  endProgress(): void {
    clearInterval(this.#ticker);
    this.progress = undefined;
  }

  #showError(error: EpaperError): EpaperError {
    const isChoice = error.code === 'aborted' || error.code === 'no-device';
    const isWaitedOut = error.code === 'too-soon' && this.host.autoSend;
    const isNews = error !== this.outcome;
    this.setOutcome(error);
    if (isNews && !isChoice && !isWaitedOut) emit(this.host, 'epaper-error', { error });
    return error;
  }
}
