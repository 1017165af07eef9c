import type { EpaperPanel } from 'epaper-panel/element';
import { Connection } from './hardware/connection.js';
import { Installer } from './hardware/installer.js';
import { PanelJobs } from './hardware/jobs.js';
import { PanelLibrary } from './panels/library.js';
import { PictureEditor } from './picture/editor.js';
import { Store } from './store.js';

export type DialogName = 'panels' | 'connect' | 'diagnosis' | 'care' | 'embed';

/** All that the views show and act on. */
export interface Page {
  readonly store: Store;
  /** Prepares, previews and sends. The rest of the page feeds it and reports on it. */
  readonly element: EpaperPanel;
  readonly library: PanelLibrary;
  readonly editor: PictureEditor;
  readonly connection: Connection;
  readonly jobs: PanelJobs;
  readonly installer: Installer;
  dialog: DialogName | undefined;
  open(dialog: DialogName | undefined): void;
}

export function createPage(draw: () => void): Page {
  const element = document.createElement('epaper-panel');
  element.toggleAttribute('no-controls');
  element.toggleAttribute('drop-anywhere');
  element.strings = { dropPrompt: 'Nothing to show yet. Finish step 1, or drop a picture here.' };

  const store = new Store(() => {
    page.editor.updateElement();
    page.jobs.updateElement(library.panel);
    draw();
  });
  const library = new PanelLibrary(store);
  const page: Page = {
    store,
    element,
    library,
    editor: new PictureEditor(store, element, library),
    connection: new Connection(store, element),
    jobs: new PanelJobs(store, element),
    installer: new Installer(store),
    dialog: undefined,
    open(dialog) {
      page.dialog = dialog;
      store.changed();
    },
  };

  element.addEventListener('epaper-file', (event) => {
    event.preventDefault();
    const { file } = event.detail;
    page.open(undefined);
    if (/\.json$/i.test(file.name)) void library.load(file);
    else page.editor.useFile(file);
  });
  store.changed();
  return page;
}
