import { it } from 'vitest';
import { expectSteadyPhotograph } from './live-clock.js';

it('show() keeps the inks of a photograph behind a clock all day', () =>
  expectSteadyPhotograph(1440));
