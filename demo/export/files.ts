import {
  exportCArray,
  exportPlanes,
  type ImageFileOptions,
  type InkImage,
  type Palette,
  type Rotation,
} from 'epaper-panel';

/** The picture to export. */
export interface Subject {
  readonly image: InkImage;
  readonly palette: Palette;
  readonly rotation: Rotation;
  /** The picture's name, as `fileStem` gives it. */
  readonly stem: string;
}

export interface ExportFile {
  readonly label: string;
  readonly name: string;
  readonly make: () => Promise<Blob> | Blob | string;
}

/** One way to get the picture into a target. With no files, the text says why there is none. */
export interface Instructions {
  readonly text: string;
  readonly files: readonly ExportFile[];
  readonly code?: string;
}

/** Fit for C, YAML and the FAT file names of an SD card. */
export function identifier(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/gi) ?? ['picture'];
  return words.join('_').replace(/^(?=\d)/, 'picture_');
}

export function planesOf({ palette }: Subject) {
  return exportPlanes({ width: 1, height: 1, inks: new Uint8Array(1) }, palette);
}

/** A three-ink panel takes two black and white pictures, one for each ink but white. */
export function layersOf(subject: Subject): string[] | undefined {
  const planes = planesOf(subject);
  return planes.length > 1 ? planes.map(({ name }) => name) : undefined;
}

export const hasGreys = ({ palette }: Subject) => palette.some(({ name }) => /gr[ae]y/.test(name));

export function header({ image, palette, stem }: Subject): ExportFile {
  const name = identifier(stem);
  return { label: 'C header', name: `${name}.h`, make: () => exportCArray(image, palette, name) };
}

export function arraysOf(subject: Subject): string[] {
  return planesOf(subject).map(({ name }) => `${identifier(subject.stem)}_${identifier(name)}`);
}

/** One file in pure colours, or one for each layer. */
export function layered(
  subject: Subject,
  format: 'PNG' | 'BMP',
  make: (options: ImageFileOptions) => Promise<Blob>,
): ExportFile[] {
  return (layersOf(subject) ?? [undefined]).map((layer) => ({
    label: layer ? `${format}, ${layer} layer` : format,
    name: `${identifier(`${subject.stem} ${layer ?? ''}`)}.${format.toLowerCase()}`,
    make: () => make({ palette: subject.palette, colors: 'pure', layer }),
  }));
}
