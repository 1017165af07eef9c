import { html, nothing, type TemplateResult } from 'lit';
import type { Bridge, InkImage, Panel } from '../../../index.js';
import type { Connection, GlassDetail } from '../../events.js';
import type { Strings } from '../../strings.js';
import { loadDriver } from '../controllers/connection.js';
import type { SendOptions } from '../controllers/send.js';
import type { StatusController } from '../controllers/status.js';
import { ignoreFailure } from '../errors.js';
import type { PanelSettings } from '../settings.js';

/** What the templates read from the element, and call on it. */
export interface Host extends PanelSettings {
  readonly image: InkImage | undefined;
  readonly glass: GlassDetail | undefined;
  readonly resolvedPanel: Panel | undefined;
  readonly connection: Connection;
  readonly bridge: Bridge | undefined;
  readonly busy: boolean;
  readonly restMs: number;
  readonly warnings: readonly string[];
  pick(): void;
  connect(): Promise<unknown>;
  disconnect(): Promise<unknown>;
  send(options: SendOptions): Promise<unknown>;
}

interface Message {
  readonly text: string;
  /** Kept apart from the text, so that a screen reader does not read out every second. */
  readonly countdown?: string;
  readonly isError?: boolean;
  /** Whether sending again with `force` would go through. */
  readonly canForce?: boolean;
}

function messageOf(
  { busy, restMs }: Host,
  { progress, outcome }: StatusController,
  strings: Strings,
): Message {
  const counting = (text: string, template: string, ms = 0): Message => ({
    text,
    countdown: ms > 0 ? template.replace('{seconds}', String(Math.ceil(ms / 1000))) : '',
  });
  if (progress && progress.stage !== 'done') {
    return counting(strings[progress.stage], strings.timeLeft, progress.remainingMs);
  }
  if (busy) return { text: strings.preparing };
  if (!outcome) return { text: '' };
  if (!(outcome instanceof Error)) {
    if (outcome.mode === 'unchanged') return { text: strings.unchanged };
    return { text: outcome.simulated ? strings.doneSimulated : strings.done };
  }
  switch (outcome.code) {
    case 'aborted':
      return { text: '' };
    case 'no-device':
      return { text: outcome.message };
    case 'too-soon':
      if (restMs <= 0) return { text: strings.rested };
      return { ...counting(strings.resting, strings.restLeft, restMs), canForce: true };
    default:
      return { text: outcome.message, isError: true, canForce: outcome.code === 'temperature' };
  }
}

export function pickButton(host: Host, label: string): TemplateResult | typeof nothing {
  if (host.noDrop || host.previewOnly) return nothing;
  return html`<button part="button pick-button" @click=${() => host.pick()}>${label}</button>`;
}

function connectButton(host: Host, strings: Strings): TemplateResult {
  const isConnected = host.connection === 'connected';
  const isConnecting = host.connection === 'connecting';
  const onClick = (): void => {
    if (!isConnecting) ignoreFailure(isConnected ? host.disconnect() : host.connect());
  };
  // The chooser opens only shortly after a click, so its code is fetched ahead of one.
  const preload = (): void => ignoreFailure(loadDriver());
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
function sendButton(host: Host, strings: Strings, { canForce }: Message): TemplateResult {
  const isOff = host.busy || !host.image;
  const onClick = (): void => {
    if (!isOff) ignoreFailure(host.send({ force: canForce }));
  };
  return html`
    <button class="primary" part="button send-button" aria-disabled=${isOff} @click=${onClick}>
      ${canForce ? strings.sendAnyway : strings.send}
    </button>
  `;
}

/** What went less well than it should, and the way round a check that refused. */
function warnings(host: Host, strings: Strings, { outcome }: StatusController): TemplateResult {
  const isError = outcome instanceof Error;
  const texts = [...host.warnings];
  if (!isError && outcome?.mismatch) {
    const { message, panels } = outcome.mismatch;
    const lookAlikes = strings.lookAlikes.replace('{panels}', panels.join(', '));
    texts.push(panels.length ? `${message} ${lookAlikes}` : message);
  }
  const sendUnchecked = (): void => ignoreFailure(host.send({ checks: false }));
  const offer = html`
    <p class="warning" part="warning">
      <span id="risk">${strings.uncheckedRisk}</span>
      <button part="button unchecked-button" aria-describedby="risk" @click=${sendUnchecked}>
        ${strings.sendUnchecked}
      </button>
    </p>
  `;
  return html`
    <div class="warnings" aria-live="polite">
      ${texts.map((text) => html`<p class="warning" part="warning">${text}</p>`)}
      ${isError && outcome.fromCheck && host.image ? offer : nothing}
    </div>
  `;
}

export function controls(host: Host, strings: Strings, status: StatusController): TemplateResult {
  const message = messageOf(host, status, strings);
  const badge = host.bridge?.info.kind === 'simulator' ? 'simulated' : host.connection;
  const target = [host.bridge?.info.name, host.resolvedPanel?.name].filter(Boolean).join(' · ');
  return html`
    <div class="controls" part="controls">
      <progress
        part="progress"
        aria-label=${message.text || nothing}
        value=${status.progress?.fraction ?? nothing}
        ?hidden=${!host.busy}
      ></progress>
      <div class="target">
        <span class="badge ${badge}" part="badge">${strings[badge]}</span>
        <span class="name" title=${target}>${target}</span>
      </div>
      <div class="row">
        <p class="message">
          <span class="error" part="error" role="alert"
            >${message.isError ? message.text : ''}</span
          >
          <span part="status">
            <span role="status">${message.isError ? '' : message.text}</span>
            <span class="countdown">${message.countdown}</span>
          </span>
        </p>
        <div class="buttons">
          <slot name="actions"></slot>
          ${host.image || host.glass ? pickButton(host, strings.pickAnother) : nothing}
          ${host.simulate ? nothing : connectButton(host, strings)}
          ${sendButton(host, strings, message)}
        </div>
      </div>
      ${warnings(host, strings, status)}
    </div>
  `;
}
