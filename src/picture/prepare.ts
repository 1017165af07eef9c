import { throwIfAborted, untilAborted } from '../core/abort.js';
import type { InkImage, Pixels } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import { createJob, settingsFor } from './job.js';
import { load } from './decode/load.js';
import type { History } from './dither/history.js';
import type { Picture, Prepared, PrepareOptions, Rotation } from './options.js';
import { Pipeline, type Job } from './pipeline.js';
import { CANCELLED } from './slices.js';

/** Fits a picture to a panel, or its id, and dithers it. The result has the panel's native size. */
export async function prepare(
  picture: Picture | InkImage,
  panel: Panel | string,
  options: PrepareOptions = {},
): Promise<InkImage> {
  return (await prepareNext(picture, panel, options)).image;
}

/** `prepare` for one of a series, in which what is unchanged keeps its inks. */
export function prepareNext(
  picture: Picture | InkImage,
  panel: Panel | string,
  options: PrepareOptions,
  history?: History,
): Promise<Prepared> {
  const pipeline = new Pipeline(history);
  return runOnce(picture, panel, options, pipeline, (job) => pipeline.prepare(job, options.signal));
}

/** Fits a picture to the panel, with its margin and background, as `prepare` does before it dithers. */
export async function layOut(
  picture: Picture | InkImage,
  panel: Panel | string,
  options: PrepareOptions = {},
): Promise<Pixels & { readonly rotation: Rotation }> {
  const pipeline = new Pipeline();
  const { original, rotation } = await runOnce(picture, panel, options, pipeline, (job) =>
    pipeline.layOut(job, options.signal),
  );
  return { ...original, rotation };
}

async function runOnce<Result>(
  picture: Picture | InkImage,
  panel: Panel | string,
  options: PrepareOptions,
  pipeline: Pipeline,
  run: (job: Job) => Promise<Result>,
): Promise<Result> {
  const pending = settingsFor(picture, panel, options);
  const settings = 'then' in pending ? await pending : pending;
  throwIfAborted(options.signal, CANCELLED);
  const result = load(picture, { ...options, ...settings }, options.signal)
    .then((loaded) => run(createJob(loaded, settings)))
    .finally(() => pipeline.release());
  return untilAborted(result, options.signal, CANCELLED);
}
