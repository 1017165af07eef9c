import { html, nothing, type TemplateResult } from 'lit';
import type { ProgressDetail } from '../events.js';
import type { Strings } from '../strings.js';
import { quietly } from './failures.js';
import { loadDriver } from './link.js';
import type { EpaperPanel } from './panel.js';
import type { View } from './settings.js';
import type { Status } from './status.js';

const ZOOMS = [1, 2, 4, 8];

export function pickButton(host: EpaperPanel, label: string): TemplateResult | typeof nothing {
  if (host.noDrop || host.previewOnly) return nothing;
  return html`<button part="button pick-button" @click=${() => host.pick()}>${label}</button>`;
}

export function toolbar(
  host: EpaperPanel,
  strings: Strings,
  current: View,
  choose: (view: View) => void,
): TemplateResult {
  const offered = { preview: !!host.image, compare: !!host.image, glass: !!host.glass };
  const views = (['preview', 'compare', 'glass'] as const).filter((view) => offered[view]);
  const zoom = Number(host.zoom) || 'fit';
  const zooms = [...new Set(['fit', ...ZOOMS, zoom])];
  const onZoom = ({ target }: { target: HTMLSelectElement }): void => {
    host.zoom = Number(target.value) || 'fit';
  };
  return html`
    <div class="toolbar" part="toolbar">
      <div class="views" role="group" aria-label=${strings.viewLabel}>
        ${views.map(
          (view) => html`
            <button aria-pressed=${view === current} @click=${() => choose(view)}>
              ${strings[view]}
            </button>
          `,
        )}
      </div>
      <slot name="toolbar"></slot>
      <select aria-label=${strings.zoomLabel} ?hidden=${!views.length} @change=${onZoom}>
        ${zooms.map(
          (value) => html`
            <option value=${value} .selected=${value === zoom}>
              ${value === 'fit' ? strings.zoomFit : `${value}×`}
            </option>
          `,
        )}
      </select>
    </div>
  `;
}

function connectButton(host: EpaperPanel, strings: Strings): TemplateResult {
  const isConnected = host.connection === 'connected';
  const isConnecting = host.connection === 'connecting';
  const onClick = (): void => {
    if (!isConnecting) quietly(isConnected ? host.disconnect() : host.connect());
  };
  // The chooser opens only shortly after a click, so its code is fetched ahead of one.
  const preload = (): void => quietly(loadDriver());
  return html`
    <button
      part="button connect-button"
      aria-disabled=${isConnecting}
      @pointerenter=${preload}
      @focus=${preload}
      @click=${onClick}
    >
      ${isConnected ? strings.disconnect : strings.connect}
    </button>
  `;
}

/** It is never `disabled`, which would throw a keyboard user's focus out. */
function sendButton(host: EpaperPanel, strings: Strings, { canForce }: Status): TemplateResult {
  const isOff = host.busy || !host.image;
  const onClick = (): void => {
    if (!isOff) quietly(host.send({ force: canForce }));
  };
  return html`
    <button class="primary" part="button send-button" aria-disabled=${isOff} @click=${onClick}>
      ${canForce ? strings.sendAnyway : strings.send}
    </button>
  `;
}

export function controls(
  host: EpaperPanel,
  strings: Strings,
  status: Status,
  progress: ProgressDetail | undefined,
): TemplateResult {
  const badge = host.bridge?.info.kind === 'simulator' ? 'simulated' : host.connection;
  const target = [host.bridge?.info.name, host.resolvedPanel?.name].filter(Boolean).join(' · ');
  return html`
    <div class="controls" part="controls">
      <progress
        part="progress"
        aria-label=${status.text || nothing}
        value=${progress?.fraction ?? nothing}
        ?hidden=${!host.busy}
      ></progress>
      <div class="target">
        <span class="badge ${badge}" part="badge">${strings[badge]}</span>
        <span class="name" title=${target}>${target}</span>
      </div>
      <div class="row">
        <p class="message">
          <span class="error" part="error" role="alert">${status.isError ? status.text : ''}</span>
          <span part="status">
            <span role="status">${status.isError ? '' : status.text}</span>
            <span class="countdown">${status.countdown}</span>
          </span>
        </p>
        <div class="buttons">
          <slot name="actions"></slot>
          ${host.image || host.glass ? pickButton(host, strings.pickAnother) : nothing}
          ${host.simulate ? nothing : connectButton(host, strings)}
          ${sendButton(host, strings, status)}
        </div>
      </div>
    </div>
  `;
}
