// Imported on first use, so that bundlers keep these out of the first preview's download.
export { Display, openBridge, reconnectBridge, requestBridge } from '../../../index.js';
