import firmwareUrl from 'epaper-panel/firmware.uf2?url';
import { messageOf } from '../problem.js';
import type { Store } from '../store.js';

export { firmwareUrl };

async function fetchFirmware(): Promise<Uint8Array> {
  const response = await fetch(firmwareUrl).catch(() => undefined);
  if (!response?.ok) throw new Error('The firmware would not load. Reload the page and try again.');
  return new Uint8Array(await response.arrayBuffer());
}

/** Puts the bridge's firmware on a Pico. */
export class Installer {
  /** From 0 to 1, while installing. */
  fraction: number | undefined;
  outcome: string | undefined;
  problem: string | undefined;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async install(): Promise<void> {
    this.outcome = this.problem = undefined;
    try {
      const { installFirmware, requestBootloader } = await import('epaper-panel/flasher');
      const device = await requestBootloader();
      this.#advance(0);
      await installFirmware(device, await fetchFirmware(), {
        onProgress: ({ fraction }) => this.#advance(fraction),
      });
      this.outcome = 'Installed and verified. The board restarts by itself.';
    } catch (error) {
      this.problem = messageOf(error);
    }
    this.#advance(undefined);
  }

  #advance(fraction: number | undefined): void {
    this.fraction = fraction;
    this.#store.changed();
  }
}
