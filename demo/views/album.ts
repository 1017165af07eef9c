import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Page } from '../page.js';
import type { AlbumPicture } from '../picture/album-storage.js';
import { newCanvas } from '../picture/canvas.js';
import { button } from './controls.js';

function toCanvas(image: ImageData): HTMLCanvasElement {
  const context = newCanvas(image.width, image.height);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

export function albumView({ album, element }: Page, current: AlbumPicture) {
  const { pictures, waiting } = album;
  const tile = (picture: AlbumPicture) =>
    html`<button
      type="button"
      class="thumbnail"
      aria-label=${picture.file.name}
      title=${picture.file.name}
      aria-pressed=${picture === current}
      @click=${() => album.show(picture)}
    >
      ${guard([picture], () => toCanvas(picture.thumbnail))}
    </button>`;
  const move = (label: string, step: 1 | -1) =>
    button(label, () => album.move(step), { look: 'link', busy: !album.canMove(step) });
  return html`<div class="album" role="group" aria-label="Album">
      ${repeat(pictures, ({ id }) => id, tile)}
      <button type="button" class="add" aria-label="Add pictures" @click=${() => element.pick()}>
        Add
      </button>
    </div>
    <p class="hint one-line" role="status">
      ${pictures.indexOf(current) + 1} of
      ${pictures.length}${waiting ? `, reading ${waiting} more` : nothing}: ${current.file.name}
    </p>
    <div class="row">
      ${move('Earlier', -1)} ${move('Later', 1)}
      ${button('Remove', () => album.remove([current]), { look: 'link last' })}
      ${button('Remove all', () => album.remove(pictures), { look: 'link' })}
    </div>`;
}
