export { EpaperError, type ErrorCode } from './core/errors.js';
export type { Bridge, BridgeInfo, RunOptions, RunResult, SpiSettings } from './core/bridge.js';
export type { Ink, InkImage, Palette, Pixels, Rect, Rgb } from './core/image.js';
export { paletteFor, type Controller, type Mode, type Panel, type Trust } from './core/panel.js';
export type { Level, Program, Step } from './core/program.js';
export type * from './picture/options.js';
export { getPanel, panels } from './panels/index.js';
