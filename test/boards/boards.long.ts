import { it } from 'vitest';
import { getPanel } from '../../src/index.js';
import { BOARDS_ON_CHIPS, expectDraws } from './draw.js';

it.each(BOARDS_ON_CHIPS.filter(({ panel }) => panel))(
  '$id, with an $chip, draws on its $panel',
  (board) => expectDraws(board, getPanel(board.panel)),
);
