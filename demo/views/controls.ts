import { paperPalette, type Palette } from 'epaper-panel';
import { html, nothing, svg, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { ref } from 'lit/directives/ref.js';
import { DEFAULTS, MAX_TEXT_LENGTH, type Settings } from '../settings.js';
import type { Store } from '../store.js';

type KeyOf<T> = { [K in keyof Settings]: Settings[K] extends T ? K : never }[keyof Settings];
export type Choices<T> = readonly (readonly [value: T, label: string])[];

export const inputOf = (event: Event) => event.target as HTMLInputElement;

/** Radio buttons that look like tabs. */
export function segments<T>(
  label: string,
  choices: Choices<T>,
  current: T,
  pick: (value: T) => void,
) {
  return html`<div class="segments" role="radiogroup" aria-label=${label}>
    ${choices.map(
      ([value, text]) =>
        html`<label>
          <input
            type="radio"
            name=${label}
            .checked=${live(value === current)}
            @change=${() => pick(value)}
          />
          <span>${text}</span>
        </label>`,
    )}
  </div>`;
}

export function menu<T>(label: string, choices: Choices<T>, current: T, pick: (value: T) => void) {
  const onChange = (event: Event) => {
    const choice = choices[(event.target as HTMLSelectElement).selectedIndex];
    if (choice) pick(choice[0]);
  };
  return html`<select aria-label=${label} @change=${onChange}>
    ${choices.map(([value, text]) => html`<option .selected=${live(value === current)}>${text}</option>`)}
  </select>`;
}

export function field(label: string, control: TemplateResult) {
  return html`<label class="field"><span>${label}</span>${control}</label>`;
}

export function menuField<K extends keyof Settings>(
  store: Store,
  key: K,
  label: string,
  choices: Choices<Settings[K]>,
) {
  return field(
    label,
    menu(label, choices, store.settings[key], (value) => store.set({ [key]: value })),
  );
}

export function textField(store: Store, key: KeyOf<string>, label: string, placeholder = '') {
  return field(
    label,
    html`<input
      type="text"
      autocomplete="off"
      maxlength=${MAX_TEXT_LENGTH}
      placeholder=${placeholder}
      .value=${live(store.settings[key])}
      @input=${(event: Event) => store.set({ [key]: inputOf(event).value })}
    />`,
  );
}

/** The setting is the slider's position times `unit`. A double click restores its default. */
export function slider(
  store: Store,
  key: KeyOf<number>,
  label: string,
  { min = -100, max = 100, unit = 0.01, suffix = '' } = {},
) {
  const position = Math.round(store.settings[key] / unit);
  const onInput = (event: Event) =>
    store.set({ [key]: Number((inputOf(event).valueAsNumber * unit).toFixed(3)) });
  return field(
    label,
    html`<span class="slider">
      <input
        type="range"
        min=${min}
        max=${max}
        .value=${live(String(position))}
        @input=${onInput}
        @dblclick=${() => store.set({ [key]: DEFAULTS[key] })}
      />
      <span aria-hidden="true">${position}${suffix}</span>
    </span>`,
  );
}

export function checkbox(store: Store, key: KeyOf<boolean>, label: string) {
  return html`<label class="check">
    <input
      type="checkbox"
      .checked=${live(store.settings[key])}
      @change=${(event: Event) => store.set({ [key]: inputOf(event).checked })}
    />
    ${label}
  </label>`;
}

/** A busy button is marked, not disabled, so that it keeps the keyboard's focus. */
export function button(label: string, act: () => unknown, { look = '', busy = false } = {}) {
  return html`<button
    type="button"
    class=${look}
    aria-disabled=${busy}
    @click=${() => busy || act()}
  >
    ${label}
  </button>`;
}

/** Lit calls a ref that several elements share on every render, not only for a new element. */
const revealed = new WeakSet<Element>();

/** For news that may appear in a part of the page that is scrolled out of view. */
export const reveal = ref((element) => {
  if (!element || revealed.has(element)) return;
  revealed.add(element);
  queueMicrotask(() => element.scrollIntoView({ block: 'nearest' }));
});

export function alert(message: string | undefined) {
  if (!message) return nothing;
  return keyed(message, html`<p class="notice fault" role="alert" ${reveal}>${message}</p>`);
}

/** Copies `text`. Where the browser refuses, it selects the element that shows it. */
export function copyButton(label: string, text: string, shownIn: string) {
  const copy = async ({ currentTarget }: Event) => {
    const control = currentTarget as HTMLElement;
    try {
      await navigator.clipboard.writeText(text);
      control.textContent = 'Copied';
    } catch {
      const shown = document.getElementById(shownIn) ?? control;
      shown.closest('details')?.toggleAttribute('open', true);
      getSelection()?.selectAllChildren(shown);
      control.textContent = 'Selected: copy it with the keyboard';
    }
  };
  return html`<button
    type="button"
    class="primary last"
    aria-live="polite"
    .textContent=${label}
    @click=${copy}
  ></button>`;
}

export function swatches(palette: Palette) {
  return html`<svg class="swatches" aria-hidden="true" width=${palette.length * 11 + 5} height="16">
    ${paperPalette(palette).map(({ color }, index) => swatch(color.join(), index))}
  </svg>`;
}

const swatch = (rgb: string, index: number) =>
  svg`<circle cx=${index * 11 + 8} cy="8" r="7" fill="rgb(${rgb})" />`;

export function step(
  number: number,
  title: string,
  body: TemplateResult,
  aside: unknown = nothing,
) {
  return html`<section class="step" id="step-${number}" aria-labelledby="step-${number}-title">
    <header>
      <h2 id="step-${number}-title"><span class="number">${number}</span> ${title}</h2>
      ${aside}
    </header>
    ${body}
  </section>`;
}
