import type { Instruction } from '../../core/recipe.js';
import { waveshare } from '../makers.js';
import {
  black,
  BLACK_AND_RED,
  DUAL,
  FROM_SOURCE_8,
  GATES,
  INIT_13IN3,
  init7in5Hd,
  INTERNAL_SENSOR,
  KEEP_BORDER,
  LOAD_OTP,
  OLD_AND_NEW,
  OTP_PARTIAL,
  LOADED_FULL,
  loadOtpAt,
  onBothChips,
  OTP_FULL,
  recipe,
  red,
  RESET,
  SLEEP_WITHOUT_RAM,
  SSD16XX_RED,
  WHITE_BORDER,
} from './recipes.js';

const COMMON = [...RESET, WHITE_BORDER, INTERNAL_SENSOR];
const INIT_2IN9 = [...COMMON, GATES, FROM_SOURCE_8];
const INVERT_RED_FROM_SOURCE_8 = 'updateOptions 80 80';

function fromOtp(init: readonly Instruction[], powerDown?: readonly Instruction[]) {
  return recipe(init, BLACK_AND_RED, OTP_FULL, powerDown);
}

export const PANELS = waveshare(SSD16XX_RED, {
  '1in54b_V2': {
    size: [200, 200],
    aliases: ['gdeh0154z90'],
    reset: [200, 5],
    chip: 'SSD1681',
    markings: ['GDEH0154Z90', 'HINK-E154A07-A1'],
    refreshMs: { full: 16_000 },
    full: fromOtp([...COMMON, 'driverOutput lastGate 01']),
  },
  '2in13b_V4': {
    size: [122, 250],
    aliases: ['gdey0213z98'],
    reset: [20, 2],
    chip: 'SSD1680',
    markings: ['GDEY0213Z98', 'FPC-A002'],
    bonding: { sourceOffset: 8 },
    refreshMs: { full: 18_000 },
    full: recipe(
      [...COMMON, GATES, INVERT_RED_FROM_SOURCE_8],
      [black(0, 1, 1), red(1, 1, 0)],
      OTP_FULL,
    ),
  },
  '2in15b': { size: [160, 296], reset: [20, 2], full: fromOtp(COMMON) },
  '2in66b': {
    size: [152, 296],
    aliases: ['gdey0266z90'],
    reset: [200, 5],
    chip: 'SSD1680',
    markings: ['GDEY0266Z90', 'FPC-7510'],
    bonding: { sourceOffset: 8 },
    refreshMs: { full: 18_000 },
    full: fromOtp([...RESET, FROM_SOURCE_8]),
  },
  '2in7b_V2': { size: [176, 264], full: fromOtp(RESET) },
  '2in9b_V4': {
    size: [128, 296],
    bonding: { sourceOffset: 8 },
    refreshMs: { fast: 20_000 },
    full: fromOtp(INIT_2IN9),
    partial: recipe(INIT_2IN9, OLD_AND_NEW, OTP_PARTIAL),
    fast: recipe([...INIT_2IN9, ...LOAD_OTP, ...loadOtpAt('5a 00')], BLACK_AND_RED, LOADED_FULL),
  },
  '4in2b_V2': {
    size: [400, 300],
    reset: [200, 5],
    chip: 'SSD1683',
    aliases: ['waveshare-4in2b-v2-old'],
    markings: ['GDEY042Z98'],
    full: fromOtp(COMMON, SLEEP_WITHOUT_RAM),
  },
  '5in79b': {
    size: [792, 272],
    aliases: ['gdey0579z93'],
    reset: [200, 1],
    chip: 'SSD1683',
    markings: ['GDEY0579Z93', 'FPC-E004'],
    bonding: DUAL,
    full: recipe(RESET, onBothChips(BLACK_AND_RED), OTP_FULL, SLEEP_WITHOUT_RAM),
  },
  '7in5b_HD': {
    size: [880, 528],
    reset: [200, 4],
    chip: 'SSD1677',
    markings: ['GDEH075Z90', 'HINK-E075A07-A0'],
    full: recipe(init7in5Hd('border 01'), BLACK_AND_RED, LOADED_FULL),
  },
  '13in3b': {
    size: [960, 680],
    aliases: ['gdem133z91'],
    reset: [20, 2],
    chip: 'SSD1677',
    markings: ['GDEM133Z91', 'FPC-7701'],
    refreshMs: { full: 30_000 },
    full: fromOtp([...INIT_13IN3, 'border 01'], SLEEP_WITHOUT_RAM),
    partial: recipe([...INIT_13IN3, KEEP_BORDER], OLD_AND_NEW, OTP_PARTIAL, SLEEP_WITHOUT_RAM),
  },
});
