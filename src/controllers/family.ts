// All that the rest of the library may ask of a controller family.
import type { Rect } from '../core/image.js';
import type { Mode, Panel } from '../core/panel.js';
import type { CommandStep, Level, PowerDownStep, Program } from '../core/program.js';
import type { ChipSettings } from './chip-settings.js';
import type { Layout } from './recipe/layout.js';

/** Opcodes by name. Names that start with `undocumented` are in no datasheet. */
export type Commands = Readonly<Record<string, number>>;

export type Steps = readonly PowerDownStep[];

export interface Family {
  /** A family whose high voltage has commands of its own calls them `powerOn` and `powerOff`. */
  readonly commands: Commands & { readonly deepSleep: number };
  /** The commands that take pixels. */
  readonly planeCommands: Commands;
  /** Whether the named command, with this first data byte, can change a panel for good. */
  readonly isIrreversible: (name: string, firstByte: number | undefined) => boolean;
  /** Commands whose opcodes program another family with the same BUSY level, but not in this order. */
  readonly safeInOrder?: readonly string[];

  readonly busyLevel: Level;
  /** A chip sleeps if the data of `deepSleep` has `key` in the bits of `mask`. */
  readonly sleep: { readonly key: number; readonly mask: number; readonly holdsBusy: boolean };

  readonly maxBitsPerPixel: number;
  /** Where the picture goes in RAM, once `init` has set the directions of the scan. */
  readonly layout: (panel: Panel, init: Steps, bitsPerPixel: number) => Layout;
  /** A window that a recipe sets confines the refresh too, so only its pixels need be sent. */
  readonly confinesRefresh?: boolean;
  /** On chips that can be kept awake, and be sent only the windows of RAM that change. */
  readonly windows?: RamWindows;

  /** Reads a register that is never all zeros or all ones. `undefined` if the chip has none. */
  readonly statusRead: (chip: string) => Program[number] | undefined;
  readonly temperature: (settings: ChipSettings) => Query<number>;
  /** The sensor is only known to work once the high voltage is on. */
  readonly sensorNeedsPower?: boolean;
  /** A read by which a look-alike's chip gives its part number away, though BUSY is the same. */
  readonly otherChip?: Query<string>;
  readonly wiring: WiringCommands;
  /** The chip whose registers are known bit by bit. Only that one takes settings and further reads. */
  readonly datasheet?: Datasheet;
}

export interface RamWindows {
  /**
   * Sends `pixels` to `part` of a plane, given the steps that would lead up to the whole plane.
   * `undefined` if those do not show how this chip takes a window.
   */
  readonly write: (
    panel: Panel,
    setUp: Steps,
    part: Rect,
    pixels: CommandStep,
  ) => Steps | undefined;
  /** Opcodes of a recipe that choose the window of its refresh, which `write` disturbs. */
  readonly chooseWindow: readonly number[];
  /** Opcodes of a recipe that wipe RAM. */
  readonly wipeRam: readonly number[];
  /** Whether the high voltage is on after these steps, where a definition cannot be held to that. */
  readonly leavesPowerOn?: (steps: Steps) => boolean;
  /** After `mark`, the answer to `read` stays the same for as long as the chip keeps its power. */
  readonly powerLossCheck: (chip: string) => { readonly mark: Steps; readonly read: Program };
}

/** One refresh, for a chip that has just been reset and has gone idle. */
export interface RefreshPlan {
  /** Configuration, picture and high voltage on. Nothing in it changes the glass. */
  readonly load: Steps;
  /** From the command that changes the glass to the end of its BUSY wait. */
  readonly refresh: Steps;
  /** High voltage off, then deep sleep. Valid on an idle chip at any point of the steps above. */
  readonly powerDown: Steps;
}

/** A question for a chip that has just been reset. */
export interface Query<T> {
  /** It needs the panel's own voltages, so the chip is first loaded as for a refresh. */
  readonly afterLoad?: boolean;
  readonly program: Program;
  /** Undoes what the program turned on, ahead of the usual power-down. */
  readonly cleanUp?: Steps;
  /** Takes the bytes of all the program's reads. */
  readonly decode: (bytes: Uint8Array) => T | undefined;
}

/** The controller's status register. */
export interface ChipStatus {
  /** The byte as it was read. */
  readonly raw: number;
  /** The register's bits by name. */
  readonly flags: Readonly<Record<string, boolean>>;
}

export interface Answers {
  status: ChipStatus;
  revision: Uint8Array;
  supplyLow: boolean;
  vcom: number;
  measuredVcom: number;
  otp: Uint8Array;
}

/** What a chip has in place of a read: the thing that it lacks, and a sentence on what to do. */
export type Missing = { readonly lacks: string; readonly instead: string };

export interface Datasheet {
  /** The start of the part numbers that it covers. */
  readonly chip: string;
  readonly reads: { readonly [Name in keyof Answers]: Query<Answers[Name]> | Missing };
  /** The settings that the vendor prescribes for this load at this temperature, if any. */
  readonly settingsAt?: (celsius: number, load: Steps) => ChipSettings | undefined;
  /** Writes the settings into a plan. Throws on one that the chip lacks. */
  readonly apply: (
    panel: Panel,
    plan: RefreshPlan,
    mode: Mode,
    settings: ChipSettings,
  ) => RefreshPlan;
}

/** The opcodes that `wiring-checks.ts` and the diagnosis are built from. */
export interface WiringCommands {
  /** Makes the chip busy for a moment, and leaves the glass alone. */
  readonly pulse: number;
  /** Turns the high voltage on, and waits. That takes too long for a poll of BUSY to miss. */
  readonly powerOn: readonly [CommandStep, ...Steps];
  /** Turns it off again, where a panel's power-down alone would not. */
  readonly powerOff: Steps;
  /** Sends any byte as data to no effect, then whatever undoes it. */
  readonly carry: (byte: number, chip: string) => Steps;
  /** Take two bytes or more, and are set anew by a load: the first choice, and one that always is. */
  readonly rewritten: readonly [number, number];
  /** Harmless whole. Shifted right by a bit, the first makes the chip busy and the second does not. */
  readonly halved: readonly [number, number];
  /** Pixel codes that spell nothing harmful, however they are cut into commands. */
  readonly harmlessPixels?: readonly number[];
}
