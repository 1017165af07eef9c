import { panels } from '../../src/index.js';

const kindOf = ({ controller, chip, bonding }) => [controller, chip, bonding.dual].join();

/** For tests of how a chip behaves, which need not run on every glass: the first listed for each. */
export const ONE_OF_EACH_CHIP = panels.filter(
  (panel) => panel === panels.find((other) => kindOf(other) === kindOf(panel)),
);
