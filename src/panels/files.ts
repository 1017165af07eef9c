// Generated from the files that it names: npx vitest run test/panels/docs -u
import type { Panel } from '../core/panel.js';

interface PanelFile {
  readonly load: () => Promise<{ readonly PANELS: readonly Panel[] }>;
  /** Its ids and aliases, with spaces between them. */
  readonly ids: string;
}

export const FILES: readonly PanelFile[] = [
  {
    load: () => import('./jd796xx/other-makers.js'),
    ids: 'adafruit-213-quadcolor-ajhe5 adafruit-352-quadcolor-ajhe5 gdeh0576t81 gdem075f52 gdey0266f51h gdey029f51h gdey0420f51 gdey0579f51 gdey116f51 pimoroni-inky-phat-jd79661 pimoroni-inky-what-jd79668 waveshare-2in66g',
  },
  {
    load: () => import('./jd796xx/waveshare.js'),
    ids: 'gdem0154f51h gdem035f51 gdem0397f81 gdey0213f51 waveshare-10in2g waveshare-1in54g waveshare-1in64g waveshare-2in13g waveshare-2in13g-v2 waveshare-2in15g waveshare-2in36g waveshare-2in9g waveshare-3in0g waveshare-3in5g waveshare-3in7g waveshare-3in97g waveshare-4in2g waveshare-5in79g waveshare-5in83g waveshare-7in5h',
  },
  {
    load: () => import('./spectra.js'),
    ids: 'gdep073e01 gdey073d46 pimoroni-inky-impression-4-spectra pimoroni-inky-impression-7in3 pimoroni-inky-impression-7in3-spectra waveshare-3in6e waveshare-4in0e waveshare-4in37g waveshare-7in3e waveshare-7in3f waveshare-7in3g',
  },
  {
    load: () => import('./ssd16xx/adafruit.js'),
    ids: 'adafruit-154-grayscale4-m05 adafruit-154-mono-d27 adafruit-154-mono-d67 adafruit-154-tricolor-rw adafruit-154-tricolor-z90 adafruit-213-grayscale4-mfgn adafruit-213-mono-b72 adafruit-213-mono-b73 adafruit-213-mono-bn adafruit-213-mono-gdey0213b74 adafruit-213-tricolor-mfgnr adafruit-213-tricolor-rw adafruit-266-grayscale4-mfgn adafruit-266-tricolor-mfgnr adafruit-290-grayscale4-eaamfgn adafruit-290-mono-bn adafruit-290-tricolor-rh adafruit-290-tricolor-z94 adafruit-420-grayscale4-mfgn adafruit-420-mono-bn adafruit-420-tricolor-mfgnr adafruit-420-tricolor-rw adafruit-426-grayscale4-gdeq',
  },
  {
    load: () => import('./ssd16xx/good-display.js'),
    ids: 'depg0150bn depg0213bn depg0266bn depg0290bs gdeh0154d67 gdeh0213b72 gdeh075z90 gdeh116t91 gdem0213b74 gdem0266t90 gdem029c90 gdem029t94 gdem102t91 gdem133t91 gdep015oc1 gdey0154d67 gdey0266t90 gdey029t71h gdey029t94 gdey042z98 gdey116z91 gye042a87 waveshare-2in66',
  },
  {
    load: () => import('./ssd16xx/pimoroni.js'),
    ids: 'pimoroni-inky-phat-black pimoroni-inky-phat-red pimoroni-inky-phat-red-ht pimoroni-inky-phat-ssd1608-black pimoroni-inky-phat-ssd1608-red pimoroni-inky-phat-ssd1608-yellow pimoroni-inky-phat-yellow pimoroni-inky-what-black pimoroni-inky-what-red pimoroni-inky-what-red-ht pimoroni-inky-what-ssd1683-black pimoroni-inky-what-ssd1683-red pimoroni-inky-what-ssd1683-yellow pimoroni-inky-what-yellow',
  },
  {
    load: () => import('./ssd16xx/waveshare-large.js'),
    ids: 'gdem0397t81 gdeq0426t82 gdey042t81 gdey0579t93 waveshare-13in3k waveshare-3in7 waveshare-3in97 waveshare-4in2-v2 waveshare-4in26 waveshare-5in0 waveshare-5in79 waveshare-7in5-hd',
  },
  {
    load: () => import('./ssd16xx/waveshare-small.js'),
    ids: 'gdeh029a1 gdey0213b74 gdey027t91 waveshare-1in54 waveshare-1in54-v2 waveshare-2in13 waveshare-2in13-v2 waveshare-2in13-v3 waveshare-2in13-v4 waveshare-2in7-v2 waveshare-2in9 waveshare-2in9-v2',
  },
  {
    load: () => import('./ssd16xx/waveshare-three-colour.js'),
    ids: 'gdeh0154z90 gdem133z91 gdey0213z98 gdey0266z90 gdey0579z93 waveshare-13in3b waveshare-1in54b-v2 waveshare-2in13b-v4 waveshare-2in15b waveshare-2in66b waveshare-2in7b-v2 waveshare-2in9b-v4 waveshare-4in2b-v2 waveshare-4in2b-v2-old waveshare-5in79b waveshare-7in5b-hd',
  },
  {
    load: () => import('./two-selects.js'),
    ids: 'gdem1085t51 pimoroni-inky-impression-13in3-spectra waveshare-10in85 waveshare-10in85g waveshare-13in3e',
  },
  {
    load: () => import('./uc8159.js'),
    ids: 'gdep0565d90 gdew0583t7 gdew0583z21 gdew075t8 gdew075z09 pimoroni-inky-impression-4 pimoroni-inky-impression-5in7 waveshare-4in01f waveshare-5in65f waveshare-5in83 waveshare-5in83b waveshare-5in83bc waveshare-7in5 waveshare-7in5b waveshare-7in5bc',
  },
  {
    load: () => import('./uc81xx/adafruit.js'),
    ids: 'adafruit-154-mono-m10 adafruit-154-tricolor-z17 adafruit-213-grayscale4-t5 adafruit-213-mono-m21 adafruit-213-tricolor-z16 adafruit-270-grayscale4-w3 adafruit-270-tricolor-c44 adafruit-290-grayscale4-t5 adafruit-290-mono-m06 adafruit-290-tricolor-z10 adafruit-290-tricolor-z13 adafruit-370-mono-baamfgn adafruit-370-tricolor-babmfgnr adafruit-420-grayscale4-t2 adafruit-420-mono-m06 adafruit-420-tricolor-z21 adafruit-583-mono-aaamfgn adafruit-750-mono-aaamfgn adafruit-750-tricolor-aabmfgnr',
  },
  {
    load: () => import('./uc81xx/good-display.js'),
    ids: 'gdeq031t10 gdeq0583z31 gdew0102t4 gdew0154i9fc gdew0154m10 gdew0154t8 gdew0213i5f gdew0213m21 gdew0213t5d gdew026m01 gdew026t0 gdew027w3 gdew029i6fd gdew029m06 gdew029t5 gdew029t5d gdew0371w7 gdew042m01 gdew042t2 gdew0583t8 gdew075t7 gdey037t03 gdey075t7',
  },
  { load: () => import('./uc81xx/pimoroni.js'), ids: 'pimoroni-badger-2040 pimoroni-inky-pack' },
  {
    load: () => import('./uc81xx/waveshare-large.js'),
    ids: 'gdeq0583t31 waveshare-5in83-v2 waveshare-7in5-v2 waveshare-7in5-v2-old',
  },
  {
    load: () => import('./uc81xx/waveshare-small.js'),
    ids: 'waveshare-1in02 waveshare-2in13d waveshare-2in7 waveshare-2in9d waveshare-3in52 waveshare-4in2',
  },
  {
    load: () => import('./uc81xx/waveshare-three-colour.js'),
    ids: 'gdeh0213z19 gdeh029z13 gdeq042z21 gdew0154z04 gdew0213z16 gdew027c44 gdew029z10 gdew042z15 gdew0583z83 gdew075z08 gdey075z08 waveshare-1in54b waveshare-1in54c waveshare-2in13b-v3 waveshare-2in13bc waveshare-2in7b waveshare-2in9b-v3 waveshare-2in9bc waveshare-3in52b waveshare-4in2b-v2-old-uc waveshare-4in2b-v2-uc waveshare-4in2bc waveshare-5in83b-v2 waveshare-7in5b-v2 waveshare-7in5b-v2-old',
  },
];
