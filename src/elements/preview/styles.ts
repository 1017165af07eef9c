import { css } from 'lit';

export const styles = css`
  :host {
    position: relative;
    height: 20rem;
    min-width: 0;
  }
  .viewport {
    position: absolute;
    inset: 0;
    display: flex;
    overflow: hidden;
    outline-offset: -2px;
    direction: ltr;
    user-select: none;
  }
  .viewport.zoomed {
    overflow: auto;
  }
  .frame {
    flex: none;
    margin: auto;
    padding: 8px;
    border: 1px solid rgb(128 128 128 / 0.4);
    border-radius: 5px;
    /* Dark, since paper looks dull beside a screen's white. */
    background: var(--epaper-bezel, #33373e);
  }
  .sheet {
    position: relative;
    outline: 1px solid rgb(128 128 128 / 0.4);
  }
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    image-rendering: pixelated;
  }
  .zoomed .sheet {
    cursor: grab;
  }
  /* A touch along the other axis still scrolls the page. */
  .viewport:not(.zoomed) .sheet {
    touch-action: var(--_pan-x, pan-x) var(--_pan-y, pan-y) var(--_pinch, pinch-zoom);
  }
  .magnifiable {
    --_pinch: ;
  }
  .crops-x:not(.zoomed) .sheet {
    --_pan-x: ;
    cursor: ew-resize;
  }
  .crops-y:not(.zoomed) .sheet {
    --_pan-y: ;
    cursor: ns-resize;
  }
  .crops-x.crops-y:not(.zoomed) .sheet {
    cursor: move;
    touch-action: var(--_pinch, pinch-zoom);
  }
  .crops-x.crops-y.magnifiable:not(.zoomed) .sheet {
    touch-action: none;
  }
  .original {
    clip-path: inset(0 calc(100% - var(--_split)) 0 0);
  }
  .tag {
    position: absolute;
    top: 4px;
    left: 4px;
    padding: 0 0.375rem;
    border-radius: 3px;
    background: #1b1d21;
    color: #fff;
    font-size: 0.75rem;
  }
  .divider {
    position: absolute;
    inset-block: 0;
    left: calc(var(--_split) - 14px);
    display: grid;
    place-items: center;
    width: 28px;
    background: linear-gradient(var(--_accent) 0 0) center / 2px 100% no-repeat;
    cursor: col-resize;
    touch-action: none;
  }
  .divider::after {
    content: '';
    width: 14px;
    height: 14px;
    border: 2px solid var(--_on-accent);
    border-radius: 50%;
    background: var(--_accent);
  }
`;
