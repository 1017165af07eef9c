/**
 * The library: bridges, panels, pictures and `Display`.
 * @module epaper-panel
 */
export { EpaperError, type ErrorCode } from './core/errors.js';
export type { Bridge, BridgeInfo, RunOptions, RunResult, SpiSettings } from './core/bridge.js';
export type { Ink, InkImage, Palette, Pixels, Rect, Rgb } from './core/image.js';
export {
  type Controller,
  type Mode,
  type Panel,
  type ResetTiming,
  type Trust,
} from './core/panel.js';
export type { Level, Program, Step } from './core/program.js';
export type * from './picture/options.js';
export { getPanel, panels } from './panels/index.js';
export { loadPanel } from './panels/load.js';
export { paletteFor } from './panels/panel-or-id.js';
export { products, type Product } from './panels/products.js';
export type { SerialDevice, UsbDevice } from './bridges/devices.js';
export { openBridge } from './bridges/open.js';
export { boards, getBoard, type Board } from './boards/index.js';
export { DEFAULT_PINS, type BridgeOptions, type Line, type PinMap } from './bridges/pins.js';
export { reconnectBridge, requestBridge, type RequestOptions } from './bridges/request.js';
export { bridgeSupport, type BridgeSupport } from './bridges/support.js';
export { Display } from './display/display.js';
export type { Chip } from './display/chip.js';
export type { Diagnosis, Finding, FindingCode } from './display/diagnosis/findings.js';
export type {
  DisplayOptions,
  IrreversibleOptions,
  KeyValueStore,
  Mismatch,
  Progress,
  RefreshOptions,
  ShowOptions,
  ShowResult,
} from './display/options.js';
export { isSafeToTry } from './display/diagnosis/safe-to-try.js';
export { testCard } from './display/diagnosis/test-card.js';
export type { ChipStatus } from './controllers/family.js';
export type { ChipSettings, WaveformTables } from './controllers/chip-settings.js';
export { dither } from './picture/dither/dither.js';
export { exportBmp, type BmpOptions } from './picture/export/bmp.js';
export { exportCArray } from './picture/export/c-header.js';
export type { ImageFileOptions } from './picture/export/image-file.js';
export { exportPlanes, type Plane } from './picture/export/planes.js';
export { exportPng } from './picture/export/png.js';
export { layOut, prepare } from './picture/prepare.js';
export { Preparer } from './picture/preparer.js';
export { paperPalette, toPixels } from './picture/export/preview.js';
export { exportPanel } from './definitions/export.js';
export { parsePanel } from './definitions/parse.js';
export type { PanelDefinition } from './definitions/schema.js';
