// The files that each kind of firmware reads, and the lines that show them there.
import { exportBmp, exportPlanes, exportPng } from 'epaper-panel';
import { arraysOf, hasGreys, header, identifier, layered } from './files.js';
import type { Instructions, Subject } from './files.js';
import { gxepd2 } from './gxepd2.js';

function waveshare(subject: Subject): Instructions[] {
  const { image, palette } = subject;
  const greys = hasGreys(subject);
  const bitsPerPixel = greys ? 4 : palette.length > 3 ? 24 : 1;
  const files = layered(subject, 'BMP', (options) =>
    exportBmp(image, { ...options, bitsPerPixel }),
  );
  const suffix = greys ? '_4Gray' : '';
  const buffers = files.map(({ name }) => `epd.getbuffer${suffix}(Image.open('${name}'))`);
  const reader = `GUI_ReadBmp${bitsPerPixel === 24 ? `_RGB_${palette.length}Color` : suffix}`;
  return [
    {
      text: `On a Raspberry Pi, the C demo reads this with ${reader}, and the Python demo like this:`,
      files,
      code: `epd.display${suffix}(${buffers.join(', ')})`,
    },
    {
      text: `On an Arduino, ESP32, Pico or STM32, include the header and pass ${arraysOf(subject).join(' and ')} to the demo’s Display function.`,
      files: [header(subject)],
    },
  ];
}

function photoPainter({ image, palette, rotation, stem }: Subject): Instructions[] {
  if (image.width !== 800 || image.height !== 480 || palette.length < 6) {
    const text =
      'Choose the frame’s panel in step 2 first: waveshare-7in3f for a PhotoPainter, or waveshare-7in3e for a PhotoPainter (B).';
    return [{ text, files: [] }];
  }
  const frame = palette.length === 6 ? 'PhotoPainter (B)' : 'PhotoPainter';
  const make = () => exportBmp(image, { palette, rotation });
  return [
    {
      text: `Copy the file into the folder “pic” on the SD card of your ${frame}.`,
      files: [{ label: 'BMP', name: `${identifier(stem)}.bmp`, make }],
    },
  ];
}

function esphome(subject: Subject): Instructions[] {
  const files = layered(subject, 'PNG', (options) => exportPng(subject.image, options));
  const isBinary = subject.palette.length <= 3;
  const type = isBinary ? 'BINARY' : hasGreys(subject) ? 'GRAYSCALE' : 'RGB565';
  const ids = files.map(({ name }) => name.replace('.', '_'));
  const images = files.flatMap(({ name }, index) => [
    `  - file: ${name}`,
    `    id: ${ids[index] ?? ''}`,
    `    type: ${type}`,
    ...(index ? ['    transparency: chroma_key', '    invert_alpha: true'] : []),
  ]);
  const calls = ids.map(
    (id, index) => `      it.image(0, 0, id(${id})${index ? ', Color(255, 0, 0)' : ''});`,
  );
  const code = [
    'image:',
    ...images,
    '',
    'display:',
    '  - # your platform, model and pins',
    '    lambda: |-',
    ...calls,
  ];
  const negative = isBinary
    ? ' If the glass shows a negative, as with waveshare_epaper, add invert_alpha: true to the first image.'
    : '';
  const text = `Put the picture beside your YAML file, and add these lines. Leave the display’s rotation at 0.${negative}`;
  return [{ text, files, code: code.join('\n') }];
}

export interface FileChoices {
  readonly colors: 'real' | 'pure';
  readonly upright: boolean;
}

function anyProgram(subject: Subject, { colors, upright }: FileChoices): Instructions[] {
  const { image, palette, rotation, stem } = subject;
  const options = { palette, colors, rotation: upright ? rotation : 0 };
  const sides = [image.width, image.height];
  const named = `${stem}-${(options.rotation % 180 ? sides.toReversed() : sides).join('x')}`;
  const planes = () => new Blob(exportPlanes(image, palette).map(({ data }) => data));
  return [
    {
      text: 'Real colours look like the glass. Other programs and firmware mostly expect pure ones.',
      files: [
        { label: 'PNG', name: `${named}.png`, make: () => exportPng(image, options) },
        { label: 'BMP', name: `${named}.bmp`, make: () => exportBmp(image, options) },
      ],
    },
    {
      text: 'For a driver of your own, the packed rows in the panel’s native orientation:',
      files: [
        header(subject),
        { label: 'Raw planes', name: `${stem}-${sides.join('x')}.bin`, make: planes },
      ],
    },
  ];
}

export const TARGETS = {
  'Any program': anyProgram,
  GxEPD2: gxepd2,
  Waveshare: waveshare,
  PhotoPainter: photoPainter,
  ESPHome: esphome,
} satisfies Record<string, (subject: Subject, choices: FileChoices) => Instructions[]>;

export type Target = keyof typeof TARGETS;
