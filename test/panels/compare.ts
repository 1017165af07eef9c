// Reduces a trace and a plan to comparable lines. Left out on purpose, for every panel:
// - Reset pulses, which resets.test.ts holds, and what a driver sends before the last one.
// - Fixed delays, and waits after commands that do not raise BUSY: we wait on BUSY instead.
// - A second copy of the picture after the refresh, with its settings: deep sleep would lose it.
// - Padding beyond the last column, which reaches no glass: vendors differ, and we send white.
import { planRefresh } from '../../src/controllers/index.js';
import { hex } from '../common.js';
import { describePlane, readPlane, startOf, tracePicture } from '../traces/index.js';

const SSD16XX = {
  raisesBusy: ['12', '20', '46', '47'],
  ordered: ['20', '32', 'surplus', '10'],
  switchesPower: ['22', '20'],
  pixels: ['24', '26', 'a4', 'a6'],
};
const ULTRACHIP = {
  raisesBusy: ['02', '04', '12', '17', 'a5'],
  ordered: ['02', '07', '12', '17'],
  switchesPower: ['02'],
  pixels: ['10', '13'],
};
const familyOf = (trace) => (trace.busyLevel === 1 ? SSD16XX : ULTRACHIP);

/** The pictures that the driver was given. */
export function picturesOf({ width, height, inks }) {
  const picture = (name) => tracePicture(name, width, height, inks.length);
  return { image: picture('stripes'), previous: picture('checker') };
}

function planFor(trace, panel, mode) {
  const { load, refresh, powerDown } = planRefresh(panel, { mode, ...picturesOf(trace) });
  return [...load, ...refresh, ...powerDown];
}

/** Our steps in the form of a trace's. */
function asTraced(trace, steps, otherChip?) {
  let chips;
  return steps.map((step) => {
    if (step.op === 'select') chips = step.chips;
    if (step.op !== 'command') return { waitIdle: step.op === 'wait' };
    if (otherChip && chips === otherChip) return {};
    const cmd = hex([step.code]);
    const isPlane = familyOf(trace).pixels.includes(cmd) && step.data.length > 300;
    return { cmd, data: isPlane ? readPlane(trace, cmd, step.data) : hex(step.data) };
  });
}

/** Whether the step sets an UltraChip's partial window to the whole picture. */
function isWholeWindow({ busyLevel, width, height }, { cmd, data }) {
  if (busyLevel === 1 || !['83', '90'].includes(cmd)) return false;
  const span = (size, digits) => (size - 1).toString(16).padStart(2 * digits, '0');
  const wholes = [span(width, 2) + span(height, 2), span(width, 2) + span(height, 4)];
  return [...wholes, span(width, 4) + span(height, 4)].includes(data.slice(0, -2));
}

/** One entry for each command, marked where it raises BUSY and nothing waits for that. */
function commandsOf(trace, steps) {
  return steps.flatMap((step, index) => {
    if (!step.cmd) return [];
    const next = steps.slice(index + 1).find((later) => later.cmd || later.waitIdle);
    const hasty = familyOf(trace).raisesBusy.includes(step.cmd) && !next?.waitIdle;
    const data = step.plane
      ? describePlane(step.plane)
      : (step.data ?? (step.read ? 'read' : 'withheld'));
    if (isWholeWindow(trace, step)) {
      return [{ index, cmd: step.cmd, line: `${step.cmd} whole ${data.slice(-2)}` }];
    }
    // Listing the surplus apart keeps the table itself in the comparison.
    if (step.cmd === '32' && [159, 233].includes(data.length / 2)) {
      return [
        { index, cmd: '32', line: `32 ${data.slice(0, 2 * 153)}` },
        { index, cmd: 'surplus', line: `${data.length / 2 - 153} surplus bytes` },
      ];
    }
    return [
      {
        index,
        cmd: step.cmd,
        line: [step.cmd, data, hasty && 'unawaited'].filter(Boolean).join(' '),
      },
    ];
  });
}

/** The position of the last command that changes the glass. */
function lastRefresh(trace, commands) {
  if (trace.busyLevel === 0) return commands.findLastIndex(({ cmd }) => ['12', '17'].includes(cmd));
  const DISPLAYS = 0x04;
  const sequenceAt = (at) =>
    commands
      .slice(0, at)
      .findLast(({ cmd }) => cmd === '22')
      ?.line.slice(3);
  return commands.findLastIndex(
    ({ cmd }, at) => cmd === '20' && parseInt(sequenceAt(at) ?? 'ff', 16) & DISPLAYS,
  );
}

/** A trace's commands, without those that its own reset undoes or that prepare a next refresh. */
function vendorCommands(trace) {
  const start = startOf(trace.steps);
  const commands = commandsOf(trace, trace.steps).filter(({ index }) => index >= start);
  const refresh = lastRefresh(trace, commands);
  const lastPlane = commands.findLastIndex(({ index }) => trace.steps[index].plane);
  const end = commands[lastPlane + 1]?.cmd === '92' ? lastPlane + 1 : lastPlane;
  const { switchesPower } = familyOf(trace);
  return commands.filter(({ cmd }, at) => at <= refresh || at > end || switchesPower.includes(cmd));
}

/** What the registers and RAM hold at the refresh, then the commands that act, in their order. */
function effectOf(trace, commands, from) {
  const { ordered } = familyOf(trace);
  const isSsd16xx = trace.busyLevel === 1;
  const refresh = lastRefresh(trace, commands);

  const state = new Map();
  const actions = [];
  let sequence = '22 default';
  commands.forEach(({ index, cmd, line }, at) => {
    if (isSsd16xx && cmd === '22') sequence = line;
    else if (ordered.includes(cmd) || at > refresh) {
      if (index >= from) actions.push(isSsd16xx && cmd === '20' ? `${sequence}, ${line}` : line);
    } else {
      // The two chips of a pair take their halves under one opcode.
      state.delete(cmd);
      state.set(cmd + (/columns \d+/.exec(line) ?? ''), line);
    }
  });
  return [...[...state.values()].sort(), ...actions];
}

/** The lines to take from `theirs` (-) and to add (+) to arrive at `ours`. */
function diff(theirs: string[], ours: string[]): string[] {
  const common = Array.from({ length: theirs.length + 1 }, () => Array(ours.length + 1).fill(0));
  for (let t = theirs.length - 1; t >= 0; t--) {
    for (let o = ours.length - 1; o >= 0; o--) {
      common[t][o] =
        theirs[t] === ours[o]
          ? common[t + 1][o + 1] + 1
          : Math.max(common[t + 1][o], common[t][o + 1]);
    }
  }
  const changes = [];
  for (let t = 0, o = 0; t < theirs.length || o < ours.length;) {
    if (theirs[t] === ours[o]) [t, o] = [t + 1, o + 1];
    else if (o === ours.length || (t < theirs.length && common[t + 1][o] >= common[t][o + 1]))
      changes.push(`-${theirs[t++]}`);
    else changes.push(`+${ours[o++]}`);
  }
  return changes;
}

/** Tables are compared in full, and only then cut short. */
const shorten = (line) => line.replace(/[\da-f]{40,}/, (data) => `table of ${data.length / 2}`);

/**
 * How a panel's plan departs from a trace. Where the driver starts from a reset, the commands must
 * come in its order. The effect alone counts on the SSD16xx, whose registers take any order, and
 * where a driver builds on an earlier refresh or, as GxEPD2 does, sets everything several times.
 */
export function departures(
  trace,
  panel,
  mode = trace.mode,
  steps = planFor(trace, panel, mode),
): string[] {
  if (!trace.twoSelects) return departuresOfChip(trace, asTraced(trace, steps));
  const [first, second] = ['second', 'first'].map((other) => {
    const own = { ...trace, steps: trace.steps.map((step) => (step.chips === other ? {} : step)) };
    return departuresOfChip(own, asTraced(own, steps, other));
  });
  const only = (chip, lines, others) =>
    lines.filter((line) => !others.includes(line)).map((line) => `${line} to the ${chip}`);
  const shared = first.filter((line) => second.includes(line));
  return [...shared, ...only('first', first, second), ...only('second', second, first)];
}

function departuresOfChip(trace, planned): string[] {
  const from = trace.partialFromStep ?? 0;
  const theirs = vendorCommands(trace);
  const ours = commandsOf(trace, planned);
  const startsAfresh = from === 0 || 'rst' in trace.steps[from];
  if (trace.busyLevel === 1 || !startsAfresh || trace.source.includes('GxEPD2')) {
    return diff(effectOf(trace, theirs, from), effectOf(trace, ours, 0)).map(shorten);
  }
  const lines = (commands) => commands.map(({ line }) => line);
  return diff(lines(theirs.filter(({ index }) => index >= from)), lines(ours)).map(shorten);
}
