// Imported on first use, so that bundlers keep these out of the first preview's download.
export { openBridge } from '../../../bridges/open.js';
export { reconnectBridge, requestBridge } from '../../../bridges/request.js';
export { Display } from '../../../display/display.js';
