// Generated from the files that it names: npx vitest run test/panels/docs -u
import type { Panel } from '../core/panel.js';

interface PanelFile {
  readonly load: () => Promise<{ readonly PANELS: readonly Panel[] }>;
  /** Just enough of each id and alias to tell it from those of other files, since every page loads this. */
  readonly ids: RegExp;
}

export const FILES: readonly PanelFile[] = [
  {
    load: () => import('./jd796xx/other-makers.js'),
    ids: /^(adafruit-213-q|adafruit-35|gdeh05|gdem07|gdey0266f|gdey029f|gdey0420|gdey0579f|gdey116f|pimoroni-inky-phat-j|pimoroni-inky-what-j|waveshare-2in66g)/,
  },
  {
    load: () => import('./jd796xx/waveshare.js'),
    ids: /^(gdem01|gdem035|gdem0397f|gdey0213f|waveshare-10in2|waveshare-1in54g|waveshare-1in6|waveshare-2in13g|waveshare-2in15g|waveshare-2in3|waveshare-2in9g|waveshare-3in0|waveshare-3in5g|waveshare-3in7g|waveshare-3in97g|waveshare-4in2g|waveshare-5in79g|waveshare-5in83g|waveshare-7in5h)/,
  },
  {
    load: () => import('./spectra.js'),
    ids: /^(gdep07|gdey073|pimoroni-inky-impression-4-|pimoroni-inky-impression-7|waveshare-3in6|waveshare-4in0e|waveshare-4in3|waveshare-7in3)/,
  },
  {
    load: () => import('./ssd16xx/adafruit.js'),
    ids: /^(adafruit-154-g|adafruit-154-mono-d|adafruit-154-tricolor-r|adafruit-154-tricolor-z9|adafruit-213-grayscale4-m|adafruit-213-mono-b|adafruit-213-mono-g|adafruit-213-tricolor-m|adafruit-213-tricolor-r|adafruit-26|adafruit-290-grayscale4-e|adafruit-290-mono-b|adafruit-290-tricolor-r|adafruit-290-tricolor-z9|adafruit-420-grayscale4-m|adafruit-420-mono-b|adafruit-420-tricolor-m|adafruit-420-tricolor-r|adafruit-426)/,
  },
  {
    load: () => import('./ssd16xx/good-display.js'),
    ids: /^(d|gdeh0154d|gdeh0213b|gdeh07|gdeh1|gdem02|gdem102|gdem133t|gdep01|gdey01|gdey0266t|gdey029t|gdey042z|gdey116z|gy|waveshare-2in66$)/,
  },
  {
    load: () => import('./ssd16xx/pimoroni.js'),
    ids: /^(pimoroni-inky-phat-b|pimoroni-inky-phat-r|pimoroni-inky-phat-s|pimoroni-inky-phat-y|pimoroni-inky-what-b|pimoroni-inky-what-r|pimoroni-inky-what-s|pimoroni-inky-what-y)/,
  },
  {
    load: () => import('./ssd16xx/waveshare-large.js'),
    ids: /^(gdem0397t|gdeq0426|gdey042t|gdey0579t|waveshare-13in3k|waveshare-3in7$|waveshare-3in97$|waveshare-4in2-|waveshare-4in26|waveshare-5in0|waveshare-5in79$|waveshare-7in5-h)/,
  },
  {
    load: () => import('./ssd16xx/waveshare-small.js'),
    ids: /^(gdeh029a|gdey0213b|gdey027|waveshare-1in54$|waveshare-1in54-|waveshare-2in13$|waveshare-2in13-|waveshare-2in7-|waveshare-2in9$|waveshare-2in9-)/,
  },
  {
    load: () => import('./ssd16xx/waveshare-three-colour.js'),
    ids: /^(gdeh0154z|gdem133z|gdey0213z|gdey0266z|gdey0579z|waveshare-13in3b|waveshare-1in54b-|waveshare-2in13b-v4|waveshare-2in15b|waveshare-2in66b|waveshare-2in7b-|waveshare-2in9b-v4|waveshare-4in2b-v2$|waveshare-4in2b-v2-old$|waveshare-5in79b|waveshare-7in5b-h)/,
  },
  {
    load: () => import('./two-selects.js'),
    ids: /^(gdem108|pimoroni-inky-impression-1|waveshare-10in8|waveshare-13in3e)/,
  },
  {
    load: () => import('./uc8159.js'),
    ids: /^(gdep05|gdew0583t7|gdew0583z2|gdew075t8|gdew075z09|pimoroni-inky-impression-4$|pimoroni-inky-impression-5|waveshare-4in01|waveshare-5in6|waveshare-5in83$|waveshare-5in83b$|waveshare-5in83bc|waveshare-7in5$|waveshare-7in5b$|waveshare-7in5bc)/,
  },
  {
    load: () => import('./uc81xx/adafruit.js'),
    ids: /^(adafruit-154-mono-m|adafruit-154-tricolor-z1|adafruit-213-grayscale4-t|adafruit-213-mono-m|adafruit-213-tricolor-z|adafruit-27|adafruit-290-grayscale4-t|adafruit-290-mono-m|adafruit-290-tricolor-z1|adafruit-37|adafruit-420-grayscale4-t|adafruit-420-mono-m|adafruit-420-tricolor-z|adafruit-5|adafruit-7)/,
  },
  {
    load: () => import('./uc81xx/good-display.js'),
    ids: /^(gdeq03|gdeq0583z|gdew010|gdew0154i|gdew0154m|gdew0154t|gdew0213i|gdew0213m|gdew0213t|gdew026|gdew027w|gdew029i|gdew029m|gdew029t|gdew03|gdew042m|gdew042t|gdew0583t8|gdew075t7|gdey03|gdey075t)/,
  },
  { load: () => import('./uc81xx/pimoroni.js'), ids: /^(pimoroni-b|pimoroni-inky-pa)/ },
  {
    load: () => import('./uc81xx/waveshare-large.js'),
    ids: /^(gdeq0583t|waveshare-5in83-|waveshare-7in5-v)/,
  },
  {
    load: () => import('./uc81xx/waveshare-small.js'),
    ids: /^(waveshare-1in0|waveshare-2in13d|waveshare-2in7$|waveshare-2in9d|waveshare-3in52$|waveshare-4in2$)/,
  },
  {
    load: () => import('./uc81xx/waveshare-three-colour.js'),
    ids: /^(gdeh0213z|gdeh029z|gdeq042z|gdew0154z|gdew0213z|gdew027c|gdew029z|gdew042z|gdew0583z8|gdew075z08|gdey075z|waveshare-1in54b$|waveshare-1in54c|waveshare-2in13b-v3|waveshare-2in13bc|waveshare-2in7b$|waveshare-2in9b-v3|waveshare-2in9bc|waveshare-3in52b|waveshare-4in2b-v2-old-|waveshare-4in2b-v2-u|waveshare-4in2bc|waveshare-5in83b-|waveshare-7in5b-v)/,
  },
];
