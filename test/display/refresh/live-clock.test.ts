import { it } from 'vitest';
import { expectSteadyPhotograph } from './live-clock.js';

it('show() keeps the inks of a photograph behind a clock for a few minutes', () =>
  expectSteadyPhotograph(4));
