import { displayOptions } from './hardware/options.js';
import { readyMadeBoard } from './hardware/pinouts.js';
import type { Page } from './page.js';

/** The wire log gives the first bytes of long data, which may be a corner of the picture. */
const START_OF_LONG_DATA = /(?<=command \w\w)( \w\w)+ …/g;

/** What a maintainer needs to know of one owner's hardware. It holds no picture and no file name. */
export function reportText(page: Page, verdict: readonly string[]): string {
  const { store, library, element, connection, jobs } = page;
  const { panel } = library;
  const { result, diagnosis, problem, temperature } = jobs;
  const info = element.bridge?.info;
  const { kind, pins } = connection.options;
  const mode = result?.mode === 'unchanged' ? undefined : result?.mode;
  const findings = diagnosis?.findings.map(({ code, severity }) => `${code} (${severity})`);
  const facts = {
    Panel: `${panel.name} (${panel.id}, ${panel.chip}, ${panel.trust})`,
    Board: readyMadeBoard(store.settings)?.name ?? `${kind}, moved pins ${JSON.stringify(pins)}`,
    Bridge: info ? [info.name, info.chip].filter(Boolean).join(', ') : 'none, simulated',
    Firmware: info?.firmwareVersion ?? 'none',
    Browser: navigator.userAgent,
    Options: JSON.stringify(displayOptions(store.settings, panel)),
    Timings:
      result && mode
        ? `${mode} in ${Math.round(result.durationMs)} ms, listed as ${panel.refreshMs[mode] ?? panel.refreshMs.full} ms. ${result.mismatch?.message ?? ''}`
        : 'no refresh yet',
    Temperature: temperature === undefined ? 'unknown' : `${temperature} °C`,
    Findings: findings ? findings.join(', ') || 'none' : 'not diagnosed',
    'Last error': problem ? `${problem.code ?? 'other'}: ${problem.message}` : 'none',
  };
  return [
    'epaper-panel report',
    ...verdict,
    ...Object.entries(facts).map(([name, value]) => `${name}: ${value}`.trim()),
    '',
    element.display?.wireLog().replace(START_OF_LONG_DATA, ' …') ?? 'No wire log.',
  ].join('\n');
}
