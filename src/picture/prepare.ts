import { throwIfAborted, untilAborted } from '../core/abort.js';
import type { InkImage, Pixels } from '../core/image.js';
import type { Panel } from '../core/panel.js';
import { createJob, settingsFor } from './job.js';
import { load } from './decode/load.js';
import type { Picture, PrepareOptions, Rotation } from './options.js';
import { Pipeline, type Job } from './pipeline.js';
import { CANCELLED } from './slices.js';

/** Fits a picture to the panel and dithers it. The result has the panel's native size. */
export async function prepare(
  picture: Picture | InkImage,
  panel: Panel,
  options: PrepareOptions = {},
): Promise<InkImage> {
  const { image } = await runOnce(picture, panel, options, (pipeline, job) =>
    pipeline.prepare(job, options.signal),
  );
  return image;
}

/** Fits a picture to the panel, with its margin and background, as `prepare` does before it dithers. */
export async function layOut(
  picture: Picture | InkImage,
  panel: Panel,
  options: PrepareOptions = {},
): Promise<Pixels & { readonly rotation: Rotation }> {
  const { original, rotation } = await runOnce(picture, panel, options, (pipeline, job) =>
    pipeline.layOut(job, options.signal),
  );
  return { ...original, rotation };
}

function runOnce<Result>(
  picture: Picture | InkImage,
  panel: Panel,
  options: PrepareOptions,
  run: (pipeline: Pipeline, job: Job) => Promise<Result>,
): Promise<Result> {
  const settings = settingsFor(picture, panel, options);
  throwIfAborted(options.signal, CANCELLED);
  const pipeline = new Pipeline();
  const result = load(picture, { ...options, ...settings }, options.signal)
    .then((loaded) => run(pipeline, createJob(loaded, settings)))
    .finally(() => pipeline.release());
  return untilAborted(result, options.signal, CANCELLED);
}
