/** The chip's time in ms. It moves as the chip works, so that pulses are exact on a busy machine. */
export class ChipTime {
  readonly #isReal: boolean;
  #ms: number;

  constructor(isReal: boolean) {
    this.#isReal = isReal;
    this.#ms = isReal ? performance.now() : 0;
  }

  readonly now = () => this.#ms;

  advance(ms: number) {
    this.#ms += ms;
  }

  /** For the bridge under test: it takes no real time, but transfers that are ready end first. */
  readonly sleep = async (ms: number) => {
    for (let turn = 0; turn < 32; turn++) await undefined;
    this.advance(ms);
  };

  /** An idle chip gets a transfer: in real time whenever it came, else in the next USB frame. */
  wake() {
    this.#ms = this.#isReal ? Math.max(this.#ms, performance.now()) : this.#ms + 1;
  }

  /** How far the chip's work has run ahead of the wall clock. */
  lead() {
    return this.#isReal ? this.#ms - performance.now() : 0;
  }
}
