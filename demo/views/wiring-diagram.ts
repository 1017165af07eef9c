import type { PinMap } from 'epaper-panel';
import { html, nothing, svg } from 'lit';
import { LINES, type Pinout, type Pad } from '../hardware/pinouts.js';

const WIDTH = 340;
const BOARD_LEFT = 95;
const BOARD_WIDTH = WIDTH - 2 * BOARD_LEFT;
const FIRST_ROW = 44;
const PITCH = 17;

interface Wire {
  readonly line: string;
  readonly label: string;
}

/** The ground that is used is the first on the side of the 3.3 V pin. */
function wireOn(
  pad: Pad,
  row: number,
  side: readonly Pad[],
  pins: Partial<PinMap>,
): Wire | undefined {
  if (pad === '3V3') return { line: 'vcc', label: 'VCC' };
  if (pad === 'GND' && side.includes('3V3') && side.indexOf(pad) === row) {
    return { line: 'gnd', label: 'GND' };
  }
  return LINES.find(({ line }) => pins[line] === pad);
}

function column(pinout: Pinout, side: readonly Pad[], outwards: 1 | -1, pins: Partial<PinMap>) {
  const edge = outwards < 0 ? BOARD_LEFT : BOARD_LEFT + BOARD_WIDTH;
  const x = (distance: number) => edge + outwards * distance;
  return side.map((pad, row) => {
    const y = FIRST_ROW + row * PITCH;
    const wire = wireOn(pad, row, side, pins);
    return svg`<g class=${wire ? `wired ${wire.line}` : ''}>
      <circle cx=${x(-8)} cy=${y} r="4" />
      <text class="pad" x=${x(-17)} y=${y} text-anchor=${outwards < 0 ? 'start' : 'end'}>${typeof pad === 'number' ? pinout.label(pad) : pad}</text>
      ${
        wire
          ? svg`<line x1=${x(-8)} x2=${x(44)} y1=${y} y2=${y} />
            <rect x=${x(66) - 25} y=${y - 7.5} width="50" height="15" rx="7.5" />
            <text class="line" x=${x(66)} y=${y} text-anchor="middle">${wire.label}</text>`
          : nothing
      }
    </g>`;
  });
}

/** The board from above, with the panel's line named beside each pin that it goes to. */
export function wiringDiagram(pinout: Pinout, pins: Partial<PinMap>) {
  const height = FIRST_ROW + pinout.left.length * PITCH;
  return html`<svg
    class="diagram"
    viewBox="0 0 ${WIDTH} ${height + 2}"
    role="img"
    aria-label="The ${pinout.name} with its wires, as the table lists them"
  >
    <rect class="board" x=${BOARD_LEFT} y="10" width=${BOARD_WIDTH} height=${height - 10} rx="8" />
    <rect class="usb" x=${WIDTH / 2 - 22} y="2" width="44" height="26" rx="3" />
    <text class="usb" x=${WIDTH / 2} y="15" text-anchor="middle">USB</text>
    ${column(pinout, pinout.left, -1, pins)} ${column(pinout, pinout.right, 1, pins)}
  </svg>`;
}
