import { css } from 'lit';

export const styles = css`
  :host {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    overflow: hidden;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
    color: var(--_text);
  }
  epaper-drop-zone {
    display: flex;
    flex-direction: column;
  }
  .toolbar {
    display: flex;
    gap: 0.25rem;
    align-items: center;
    min-height: 2.75rem;
    padding: 0.5rem 0.5rem 0;
    background: var(--_stage);
    font-size: 0.875em;
  }
  .views {
    display: flex;
    min-width: 0;
    margin-inline-end: auto;
  }
  .views button:nth-child(3),
  .name {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .toolbar :is(button, select) {
    min-height: 2rem;
    padding: 0 0.5rem;
    white-space: nowrap;
  }
  .views [aria-pressed='false'] {
    border-color: transparent;
    background: none;
    color: var(--_muted);
  }
  .stage {
    position: relative;
    flex: 1 1 var(--epaper-stage-height, 20rem);
    min-height: 0;
    background: var(--_stage);
  }
  epaper-preview,
  .empty {
    position: absolute;
    inset: 0.5rem;
    height: auto;
  }
  .empty {
    display: grid;
    gap: 0.75rem;
    place-content: safe center;
    justify-items: center;
    padding: 0.5rem 1rem;
    overflow: auto;
    color: var(--_muted);
    text-align: center;
  }
  .controls {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.5rem;
    padding: 0.75rem;
    border-top: 1px solid var(--_border);
    font-size: 0.9375em;
    overflow-wrap: anywhere;
  }
  progress {
    position: absolute;
    inset: -1px 0 auto;
    width: 100%;
    height: 4px;
    border: 0;
    background: var(--_border);
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: none;
  }
  progress::-webkit-progress-value {
    background: var(--_accent);
  }
  progress:not(:indeterminate)::-moz-progress-bar {
    background: var(--_accent);
  }
  .target {
    display: flex;
    white-space: nowrap;
    gap: 0.5rem;
    align-items: center;
    color: var(--_muted);
  }
  .badge {
    flex: none;
    padding: 0.125rem 0.625rem;
    border: 1px dashed var(--_muted);
    border-radius: 1rem;
    color: var(--_text);
    font-size: 0.875em;
    font-weight: 600;
  }
  .badge.connected {
    border: 1px solid transparent;
    background: light-dark(#d7f2dd, #17402a);
    color: light-dark(#11582b, #a5e8b9);
  }
  .badge.lost {
    border: 1px solid;
    color: var(--_danger);
  }
  /* When narrow, the message goes below, so that the buttons stay put as it grows. */
  .row {
    display: flex;
    flex-wrap: wrap-reverse;
    gap: 0.5rem 1rem;
    align-items: center;
  }
  .buttons {
    display: flex;
    flex: auto;
    flex-wrap: wrap;
    gap: 0.5rem;
  }
  .primary {
    flex: auto;
    min-width: 4.5rem;
    border-color: var(--_accent);
    background: var(--_accent);
    color: var(--_on-accent);
    font-weight: 600;
  }
  .message {
    flex: 999 1 14rem;
    min-height: 1lh;
    margin: 0;
  }
  .error {
    color: var(--_danger);
    overflow-wrap: anywhere;
  }
  .warnings {
    margin-top: -0.5rem;
  }
  .warning span {
    flex: 1 1 14rem;
  }
  .warning {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 1rem;
    align-items: center;
    margin: 0.5rem 0 0;
    padding-inline-start: 0.625rem;
    border-inline-start: 3px solid light-dark(#b26a00, #f2b95c);
    font-size: 0.9375em;
  }
  .out-of-sight {
    position: fixed;
    contain: strict;
  }
  .html-picture {
    display: grid;
    grid: auto-flow minmax(0, 1fr) / minmax(0, 1fr);
    container-type: size;
    overflow: hidden;
    background: #fff;
    color: #000;
    color-scheme: light;
  }
  .countdown {
    color: var(--_muted);
    font-variant-numeric: tabular-nums;
  }
  :host([preview-only]) {
    border: 0;
    background: none;
  }
  :host([preview-only]) .stage {
    background: none;
  }
  :host([preview-only]) epaper-preview {
    inset: 0;
  }
`;
