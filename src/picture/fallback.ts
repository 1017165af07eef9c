import { History } from './dither/history.js';
import { Pipeline } from './pipeline.js';

/** In a module of its own, so that a page whose worker runs never downloads the same code twice. */
export const createPipeline = (): Pipeline => new Pipeline(new History());
