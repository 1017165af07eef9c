/**
 * A simulated panel and bridge, for working without hardware.
 * @module epaper-panel/simulator
 */
export type { GlassImage } from './glass/glass.js';
export type { Faults, Variations } from './options.js';
export type { Drive, InputPin, PanelPins } from './pins.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
export type { Violation, ViolationKind } from './violations.js';
export { VirtualPanel, type VirtualPanelOptions } from './virtual-panel.js';
