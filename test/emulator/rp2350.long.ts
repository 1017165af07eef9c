// The library's own suites against the shipped RP2350 image.
import { describe } from 'vitest';
import { Pico } from '../rigs/rp2040/index.js';

Pico.defaultChip = 'rp2350';

describe('client', () => import('../bridges/rp2040/client.test.js'));
describe('two selects', () => import('../bridges/rp2040/two-selects.test.js'));
describe('survival', () => import('./survival.test.js'));
