import { expect } from 'vitest';
import { boards, Display, openBridge, type Panel } from '../../src/index.js';
import { speckles } from '../common.js';
import { ownedByTest } from '../rigs/rp2040/in-test.js';
import { picoWithPanel, READY_MADE } from '../rigs/rp2040/index.js';

/** Each board, on each chip that it comes with. */
export const BOARDS_ON_CHIPS = boards.flatMap((board) =>
  READY_MADE[board.id][0].map((chip) => ({ ...board, chip })),
);

/** Draws through the shipped firmware, on a board that is wired as its maker says. */
export async function expectDraws({ id, chip }, definition: Panel) {
  const { pico, panel } = await picoWithPanel(definition, { board: id, chip });
  ownedByTest(pico);
  const bridge = await openBridge(pico.usbDevice(), { board: id });
  const picture = speckles(definition, 'full', 1);
  await new Display(bridge, definition).show(picture);
  expect(Buffer.compare(panel.glass().inks, picture.inks)).toBe(0);
  expect(panel).toMatchObject({ violations: [], refreshes: 1, highVoltage: false });
}
