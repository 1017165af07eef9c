// Published ink colours. BW: the GDEM0266T90 datasheet, with even steps of L* for Grey4. BWRY:
// OpenDisplay, and BWR is that without its yellow. Six: epdoptimize. Seven: Pimoroni's Inky.
const inks = (colours) => Object.entries(colours).map(([name, color]) => ({ name, color }));

const bw = { black: [44, 44, 44], white: [163, 163, 163] };
const bwr = { black: [10, 7, 14], white: [173, 178, 174], red: [85, 24, 14] };

export const PALETTES = {
  BW: inks(bw),
  Grey4: inks({ ...bw, 'dark-grey': [81, 81, 81], 'light-grey': [121, 121, 121] }),
  BWR: inks(bwr),
  BWRY: inks({ ...bwr, yellow: [172, 128, 0] }),
  Six: inks({
    black: [31, 34, 38],
    white: [185, 199, 201],
    red: [98, 32, 30],
    yellow: [193, 187, 30],
    green: [53, 86, 58],
    blue: [35, 63, 142],
  }),
  Seven: inks({
    black: [57, 48, 57],
    white: [255, 255, 255],
    red: [156, 72, 75],
    yellow: [208, 190, 71],
    green: [58, 91, 70],
    blue: [61, 59, 94],
    orange: [177, 106, 73],
  }),
};

/** The highest mean error allowed on the reference photographs. */
export const ERROR_TARGETS = {
  BW: 0.75,
  Grey4: 0.25,
  BWR: 3.9,
  BWRY: 2.75,
  Six: 1.85,
  Seven: 2.34,
};
