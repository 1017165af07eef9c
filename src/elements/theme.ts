import { css } from 'lit';

/** Resolves the public CSS properties, with defaults that follow the page's `color-scheme`. */
export const theme = css`
  :host {
    --_accent: var(--epaper-accent, light-dark(#1f57c3, #8fb4ff));
    --_on-accent: var(--epaper-on-accent, light-dark(#fff, #0d1526));
    --_text: var(--epaper-text, light-dark(#1b1d21, #eceef1));
    --_muted: var(--epaper-muted, light-dark(#555b66, #a9b0bc));
    --_surface: var(--epaper-surface, light-dark(#fff, #1d2025));
    --_stage: var(--epaper-stage, light-dark(#eceef1, #121417));
    --_border: var(--epaper-border, light-dark(#cfd3da, #3d424b));
    --_danger: var(--epaper-danger, light-dark(#b3261e, #ffaba3));
    --_radius: var(--epaper-radius, 0.5rem);
    display: block;
    box-sizing: border-box;
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  * {
    box-sizing: border-box;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
  button,
  select {
    min-height: 2.25rem;
    padding: 0 0.875rem;
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.75);
    background: var(--_surface);
    color: var(--_text);
    font: inherit;
    cursor: pointer;
  }
  button:hover {
    border-color: var(--_accent);
  }
  button:disabled,
  button[aria-disabled='true'] {
    border-color: var(--_border);
    opacity: 0.5;
    cursor: default;
  }
`;
