import { VirtualPanel } from '../../../src/simulator/index.js';
import { ch341With, type ModelOptions } from './model.js';

type PanelArguments = ConstructorParameters<typeof VirtualPanel>;

/** A CH341A wired to a simulated panel. Open it with `openCh341(device, { clock })`. */
export function ch341WithPanel(
  panelOrId: PanelArguments[0],
  options: ModelOptions & Omit<PanelArguments[1], 'now'> = {},
) {
  return ch341With((now) => new VirtualPanel(panelOrId, { ...options, now }), options);
}
