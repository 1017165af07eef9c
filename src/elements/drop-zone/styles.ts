import { css } from 'lit';

export const styles = css`
  :host {
    position: relative;
  }
  .prompt {
    display: grid;
    gap: 0.75rem;
    place-content: center;
    justify-items: center;
    height: 100%;
    padding: 1.5rem;
    border: 2px dashed var(--_border);
    border-radius: var(--_radius);
    color: var(--_muted);
    text-align: center;
  }
  .overlay {
    position: absolute;
    inset: 0;
    z-index: 1;
    display: grid;
    place-items: center;
    border: 2px dashed var(--_accent);
    border-radius: var(--_radius);
    background: color-mix(in srgb, var(--_surface) 90%, transparent);
    color: var(--_accent);
    font-size: 1.25rem;
    font-weight: 600;
    pointer-events: none;
  }
  :host([anywhere]) .overlay {
    position: fixed;
    inset: 0.5rem;
    z-index: 1000;
  }
`;
