// Imported on first use, and apart from the driver, since a preview may need it.
export { getBoard } from '../../../index.js';
