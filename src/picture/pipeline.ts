import type { Palette, Pixels, Rect } from '../core/image.js';
import { readBytes } from './decode/file.js';
import { decode } from './decode/formats.js';
import { ditherInSteps, type StepOptions } from './dither/dither.js';
import type { History } from './dither/history.js';
import type { LayoutOptions, Prepared } from './options.js';
import { drawBackground, forEachOutside } from './resize/background.js';
import { place, type Placement, type Size } from './resize/placement.js';
import { bitmapRaster, pixelRaster } from './resize/raster.js';
import { Resampler } from './resize/resample.js';
import { runInSlices } from './slices.js';

/** RGBA bytes in a Blob, which goes to the worker with each job and is not copied. */
export interface StoredPixels extends Size {
  readonly file: Blob;
}

/** A bitmap given to the pipeline is the pipeline's to close. */
export type Source = Blob | ImageBitmap | Pixels | StoredPixels;

/** Plain data, so that it can go to a worker. */
export interface Job {
  readonly source: Source;
  /** Jobs with the same number have the same source. */
  readonly sourceId: number;
  readonly panel: Size;
  readonly palette: Palette;
  readonly options: StepOptions & LayoutOptions;
  /** For a source that was already drawn to fit: how it was placed. */
  readonly fitted?: Placement;
}

type LaidOut = Omit<Prepared, 'image'> & { readonly area: Rect };

interface Opened {
  readonly size: Size;
  readonly resampler: Resampler;
  readonly bitmap?: ImageBitmap;
  last?: { readonly key: string; readonly pixels: Pixels };
}

async function open(source: Source): Promise<Opened> {
  if ('file' in source) {
    const { file, width, height } = source;
    return open({ data: new Uint8Array(await readBytes(file)), width, height });
  }
  if ('data' in source) return { size: source, resampler: new Resampler(pixelRaster(source)) };
  const bitmap = 'close' in source ? source : await decode(source);
  const raster = bitmapRaster(bitmap);
  return { size: raster, resampler: new Resampler(raster), bitmap };
}

/** Decodes, fits and dithers, and repeats only the stages whose input changed. */
export class Pipeline {
  private current: { readonly id: number; readonly opened: Promise<Opened> } | undefined;

  constructor(private readonly history?: History) {}

  async layOut(job: Job, signal?: AbortSignal): Promise<LaidOut> {
    if (this.current?.id !== job.sourceId) {
      this.release();
      this.current = { id: job.sourceId, opened: open(job.source) };
    }
    const { current } = this;
    const opened = await current.opened.catch((error: unknown) => {
      // The browser may only have been short of memory, so the next job tries again.
      if (this.current === current) this.current = undefined;
      throw error;
    });
    const placement = place(opened.size, job.panel, job.options);
    const { rotation, overhang, area } = job.fitted ?? placement;
    const { background } = job.options;
    const key = JSON.stringify([placement, background, background && job.palette]);
    if (opened.last?.key !== key) {
      const pixels = await runInSlices(opened.resampler.draw(placement), signal);
      await runInSlices(drawBackground(pixels, area, background, job.palette), signal);
      opened.last = { key, pixels };
    }
    // A copy, since the caller may write to it or transfer it.
    const { data, width, height } = opened.last.pixels;
    const original = { data: data.slice(), width, height };
    return { original, rotation, overhang, area };
  }

  async prepare(job: Job, signal?: AbortSignal): Promise<Prepared> {
    const { area, ...laidOut } = await this.layOut(job, signal);
    const options = { ...job.options, rotation: laidOut.rotation };
    const work = ditherInSteps(laidOut.original, job.palette, options, this.history);
    const run = () => runInSlices(work, signal);
    const image = await (this.history?.queue.add(run) ?? run());
    // A named ink stays that ink, whatever the controls did to its colour.
    const ink = job.palette.findIndex(({ name }) => name === job.options.background);
    if (ink >= 0) forEachOutside(image, area, (start, end) => image.inks.fill(ink, start, end));
    return { ...laidOut, image };
  }

  release(): void {
    // A failure to open was already reported to the job that met it.
    this.current?.opened.then(
      ({ bitmap }) => bitmap?.close(),
      () => undefined,
    );
    this.current = undefined;
  }
}
