/** What silicon or a real host would not forgive. docs/contributing/emulator.md explains each kind. */
export type ViolationKind =
  | 'boot-image'
  | 'panic'
  | 'unaligned'
  | 'bad-access'
  | 'stack-overflow'
  | 'xip-off'
  | 'held-in-reset'
  | 'clock-order'
  | 'timer-tick'
  | 'usb-clock'
  | 'usb-phy'
  | 'erratum-e2'
  | 'erratum-e5'
  | 'erratum-e15'
  | 'erratum-e16'
  | 'available-early'
  | 'bad-buffer'
  | 'armed-unconfigured'
  | 'data-toggle'
  | 'usb-address'
  | 'control-timeout'
  | 'enumeration'
  | 'spi-setup'
  | 'spi-overflow'
  | 'spi-stale-read'
  | 'mid-byte'
  | 'pad-input'
  | 'board-pin'
  | 'contention';

export interface Violation {
  readonly kind: ViolationKind;
  readonly message: string;
}

export type Report = (kind: ViolationKind, message: string) => void;

export const hex = (value: number) => `0x${(value >>> 0).toString(16)}`;
