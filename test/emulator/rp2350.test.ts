// The protocol, safety and USB suites once more, against the shipped RP2350 image.
import { describe, expect, it } from 'vitest';
import { bench } from '../bridges/rp2040/raw-host.js';
import { Pico } from '../rigs/rp2040/index.js';

Pico.defaultChip = 'rp2350';

it('runs them on an RP2350', async () => {
  expect((await bench()).pico.chip.identifier).toBe('rp2350');
});

describe('protocol', () => import('../bridges/rp2040/protocol.test.js'));
describe('safety', () => import('../bridges/rp2040/safety.test.js'));
describe('USB', () => import('./usb-device.test.js'));
