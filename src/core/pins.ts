/** A line of the panel's connector. */
export type Line = 'cs' | 'cs2' | 'dc' | 'rst' | 'busy' | 'sck' | 'din' | 'pwr';

/** The bridge's pin for each of the panel's lines: D0 to D7 on a CH341A, GP numbers on a Pico. */
export interface PinMap {
  /** Chip select, or the first of two. */
  readonly cs: number;
  /** The second chip select, on a panel with two controllers. */
  readonly cs2?: number | null | undefined;
  /** Data or command. */
  readonly dc: number;
  /** Reset. */
  readonly rst: number;
  /** The panel's BUSY output. */
  readonly busy: number;
  /** The SPI clock. */
  readonly sck: number;
  /** SPI data, which is also read back. */
  readonly din: number;
  /** `null` where the driver board has no PWR pin, or it is tied high. */
  readonly pwr: number | null;
  /** A low level on `pwr` powers the panel. Not on a CH341A. */
  readonly pwrActiveLow?: boolean | undefined;
  /** Where `busy` is the output of a shift register, the pin that loads it. Not on a CH341A. */
  readonly busyLatch?: number | null | undefined;
  /** Pins to keep high, such as the select of an SD card on the same bus. Not on a CH341A. */
  readonly holdHigh?: readonly number[] | undefined;
  /** Pins to keep low. Not on a CH341A. */
  readonly holdLow?: readonly number[] | undefined;
  /** Allows GP23 to GP25 and GP29, which a Pico keeps for itself. Set it for other boards only. */
  readonly useReservedPins?: boolean | undefined;
}
