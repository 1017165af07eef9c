/** Glyphs of 3×5 pixels: five octal digits, a row each from the top, with the left pixel high. */
const GLYPHS = new Map(
  Object.entries({
    A: '25755',
    B: '65656',
    C: '34443',
    D: '65556',
    E: '74647',
    F: '74644',
    G: '34553',
    H: '55755',
    I: '72227',
    J: '11152',
    K: '55655',
    L: '44447',
    M: '57755',
    N: '65555',
    O: '25552',
    P: '65644',
    Q: '25563',
    R: '65655',
    S: '34216',
    T: '72222',
    U: '55557',
    V: '55552',
    W: '55775',
    X: '55255',
    Y: '55222',
    Z: '71247',
    0: '75557',
    1: '26227',
    2: '71747',
    3: '71317',
    4: '55711',
    5: '74717',
    6: '74757',
    7: '71111',
    8: '75757',
    9: '75717',
    '-': '00700',
    '×': '05250',
  }),
);

export const GLYPH_HEIGHT = 5;
export const GLYPH_ADVANCE = 4;

/** The pixels that spell `text` in capitals, as [x, y]. Other characters leave a gap. */
export function* letter(text: string): Generator<readonly [number, number]> {
  for (const [place, character] of Array.from(text.toUpperCase()).entries()) {
    for (const [y, digit] of Array.from(GLYPHS.get(character) ?? '').entries()) {
      for (let x = 0; x < 3; x++) {
        if (Number(digit) & (4 >> x)) yield [place * GLYPH_ADVANCE + x, y];
      }
    }
  }
}
