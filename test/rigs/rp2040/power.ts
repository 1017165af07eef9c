import type { Chip } from './chip.js';
import * as at from './registers.js';
import { hook, MS, US } from './registers.js';
import { hex } from './violations.js';

const [SIE_CTRL, TRANSCEIVER_PD] = [0x4c, 1 << 18];

/** Holds the blocks in reset, as at power-on, and fails a write to one that is held. */
export function checkResets(chip: Chip) {
  const { resetBits, allBlocks, qspiBlocks } = chip.map;
  const resets = chip.findPeripheral(chip.map.resets);
  let held = allBlocks & ~qspiBlocks;
  resets.writeUint32(0, held);
  hook(resets, {
    read: (offset, value) => (offset === 8 ? allBlocks & ~held : value),
    written(offset, value) {
      if (offset !== 0) return;
      for (const [base, bit] of resetBits) {
        if (value & ~held & (1 << bit)) chip.findPeripheral(base).onReset?.();
      }
      held = value;
    },
  });
  for (const [base, bit] of resetBits) {
    hook(chip.findPeripheral(base), {
      write(offset, value) {
        // The SDK's start-up powers the PHY down without looking at the reset.
        if (base === at.USB && offset === SIE_CTRL && value === TRANSCEIVER_PD) return;
        // The RP2350's boot ROM gives the pads the value that they already have.
        if (base === chip.map.padsBank0 && value === at.RP2350_PAD_AT_RESET) return;
        if (held & (1 << bit)) chip.report('held-in-reset', `A write to ${hex(base + offset)}.`);
      },
    });
  }
}

const [CLK_REF, CLK_SYS, CLK_PERI] = [0x30, 0x3c, 0x48];
const CLOCK_ENABLE = 1 << 11;
const STATUS_READY = 1 << 31;
const PLL_POWER_DOWN = 0b100001;
const auxSource = (control: number) => (control >> 5) & 7;

/** A status bit that comes true some time after its block was started. */
function settling(chip: Chip, nanos: number) {
  const state = {
    ready: false,
    started: false,
    set(started: boolean) {
      if (started === state.started) return;
      Object.assign(state, { started, ready: false });
      if (started) alarm.schedule(nanos);
      else alarm.cancel();
    },
    status: (value: number) => (state.ready ? value : value & ~STATUS_READY) >>> 0,
  };
  const alarm = chip.clock.createAlarm(() => (state.ready = true));
  return state;
}

/** Delays the crystal and the PLLs, and fails a clock that is used or switched too early. */
export function checkClockOrder(chip: Chip) {
  const fail = (message: string) => chip.report('clock-order', message);
  const crystal = settling(chip, 1 * MS);
  hook(chip.findPeripheral(chip.map.xosc), {
    read: (offset, value) => (offset === 4 ? crystal.status(value) : value),
    write: (offset, value) => offset === 0 && crystal.set(value >>> 12 === 0xfab),
  });

  const [sysLock, usbLock] = [chip.pllSys, chip.pllUsb].map((pll) => {
    const lock = settling(chip, 50 * US);
    hook(pll, {
      read: (offset, value) => (offset === 0 ? lock.status(value) : value),
      write(offset, value) {
        if (offset !== 4) return;
        lock.set(!(value & PLL_POWER_DOWN));
        if (lock.started && !crystal.ready) fail('A PLL started before the crystal was stable.');
      },
    });
    return lock;
  });

  // For each generator: whether it runs from its auxiliary input, and what that input can be.
  const generators = {
    [CLK_SYS]: { running: (control) => control & 1, sources: [sysLock, usbLock] },
    [CLK_PERI]: { running: (control) => control & CLOCK_ENABLE, sources: [null, sysLock, usbLock] },
    [chip.map.clkUsb]: {
      running: (control) => control & CLOCK_ENABLE,
      sources: [usbLock, sysLock],
    },
  };
  hook(chip.clocks, {
    write(offset, value) {
      if (offset === CLK_REF && (value & 3) === 2 && !crystal.ready) {
        fail('clk_ref moved to the crystal before it was stable.');
      }
      const generator = generators[offset];
      if (!generator) return;
      const before = chip.clocks.readUint32(offset);
      if (generator.running(before) && auxSource(before) !== auxSource(value)) {
        fail(`The clock at ${hex(chip.map.clocks + offset)} changed its source while running.`);
      }
      if (generator.running(value) && generator.sources[auxSource(value)]?.ready === false) {
        fail(`The clock at ${hex(chip.map.clocks + offset)} runs from a PLL that has not locked.`);
      }
    },
  });
}

/** What the USB controller needs of the clocks by the time it attaches. */
export function checkUsbClocks(chip: Chip) {
  const { clkUsb, undivided } = chip.map;
  const control = chip.clocks.readUint32(clkUsb);
  const running = control & CLOCK_ENABLE && auxSource(control) === 0;
  const hz = running ? (chip.pllUsb.frequency * undivided) / chip.clocks.readUint32(clkUsb + 4) : 0;
  if (hz !== 48e6) chip.report('usb-clock', `clk_usb is ${hz} Hz, not 48 MHz.`);
  if (chip.clkSys < 1.1 * 48e6) chip.report('erratum-e16', `clk_sys is only ${chip.clkSys} Hz.`);
}

const WATCHDOG_TICK = 0x2c;
const MICROSECOND_TICK = (1 << 9) | 12;

/** The RP2350's tick generators, and the offsets of TIMER0's CTRL and CYCLES there. */
const [TICKS, TIMER0_CTRL, TIMER0_CYCLES] = [0x40108000, 0x18, 0x1c];

/** The timer counts only ticks from another block: 12 cycles of the crystal each. */
export function checkTimerTick(chip: Chip) {
  let tick = 0;
  if (chip.model === 'rp2040') {
    hook(chip.findPeripheral(at.WATCHDOG), {
      write: (offset, value) => offset === WATCHDOG_TICK && (tick = value & 0x3ff),
    });
  } else {
    const ticks = (chip.peripherals[TICKS >>> 12] = new at.Latches(chip, 'TICKS'));
    const setting = () =>
      ((ticks.readUint32(TIMER0_CTRL) & 1) << 9) | ticks.readUint32(TIMER0_CYCLES);
    hook(ticks, { written: () => (tick = setting()) });
  }
  const timer = chip.findPeripheral(chip.map.timer);
  hook(timer, {
    // The emulators fire an alarm up to 1 µs early, and the firmware then spins until it is due.
    written(offset, target) {
      const { nanos } = chip.clock;
      const micros = (target - Math.floor(nanos / US)) >>> 0 || 2 ** 32;
      timer.alarms[(offset - 0x10) / 4]?.clockAlarm.schedule(micros * US - (nanos % US) + 1);
    },
    read(offset, value) {
      const readsTime = offset === 0x0c || offset === 0x28;
      if (readsTime && tick !== MICROSECOND_TICK) {
        chip.report('timer-tick', `The timer was read with TICK at ${hex(tick)}.`);
      }
      return value;
    },
  });
}
