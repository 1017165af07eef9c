import { command } from '../../core/program.js';
import type { RamWindows } from '../family.js';
import { littleEndian } from '../recipe/layout.js';
import { lastData, read } from '../registers.js';

type Opcodes = Record<'partialIn' | 'partialWindow' | 'partialOut' | 'status', number>;

/** The bytes of a column and of a row, by the length of the window command. */
const ADDRESS_BYTES: Partial<Record<number, readonly [number, number]>> = {
  5: [1, 1],
  7: [1, 2],
  9: [2, 2],
};

/** A window takes its format, and its last byte, from the one that the panel's recipe sets. */
export function windowsBy({ partialIn, partialWindow, partialOut, status }: Opcodes): RamWindows {
  return {
    write(_, setUp, { x, y, width, height }, pixels) {
      const whole = lastData(setUp, partialWindow) ?? [];
      const [columnBytes, rowBytes] = ADDRESS_BYTES[whole.length] ?? [];
      if (!columnBytes || !rowBytes) return undefined;
      const ends = (first: number, count: number, bytes: number) =>
        [first, first + count - 1].flatMap((line) => littleEndian(line).slice(0, bytes).reverse());
      const window = [...ends(x, width, columnBytes), ...ends(y, height, rowBytes)];
      const enter = [command(partialIn), command(partialWindow, [...window, ...whole.slice(-1)])];
      return [...enter, pixels, command(partialOut)];
    },
    chooseWindow: [partialIn, partialWindow, partialOut],
    wipeRam: [],
    // The status tells whether the chip is in partial mode, which it never is at power-on.
    powerLossCheck: () => ({ mark: [command(partialIn)], read: [read(status, 1)] }),
  };
}
