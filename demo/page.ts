import type { EpaperPanel } from 'epaper-panel/element';
import { Connection } from './hardware/connection.js';
import { Installer } from './hardware/installer.js';
import { Sender } from './hardware/sender.js';
import { Shelf } from './panels/shelf.js';
import { Studio } from './picture/studio.js';
import { Store } from './store.js';

export type DialogName = 'panels' | 'connect' | 'diagnosis' | 'care' | 'embed';

/** All that the views show and act on. */
export interface Page {
  readonly store: Store;
  /** Prepares, previews and sends. The rest of the page feeds it and reports on it. */
  readonly stage: EpaperPanel;
  readonly shelf: Shelf;
  readonly studio: Studio;
  readonly connection: Connection;
  readonly sender: Sender;
  readonly installer: Installer;
  dialog: DialogName | undefined;
  open(dialog: DialogName | undefined): void;
}

export function createPage(draw: () => void): Page {
  const stage = document.createElement('epaper-panel');
  stage.toggleAttribute('no-controls');
  stage.toggleAttribute('drop-anywhere');
  stage.strings = { dropPrompt: 'Nothing to show yet. Finish step 1, or drop a picture here.' };

  const store = new Store(() => {
    page.studio.feedStage();
    page.sender.feedStage();
    draw();
  });
  const shelf = new Shelf(store);
  const page: Page = {
    store,
    stage,
    shelf,
    studio: new Studio(store, stage, shelf),
    connection: new Connection(store, stage),
    sender: new Sender(store, stage),
    installer: new Installer(store),
    dialog: undefined,
    open(dialog) {
      page.dialog = dialog;
      store.changed();
    },
  };

  stage.addEventListener('epaper-file', (event) => {
    event.preventDefault();
    const { file } = event.detail;
    page.open(undefined);
    if (/\.json$/i.test(file.name)) void shelf.load(file);
    else page.studio.useFile(file);
  });
  store.changed();
  return page;
}
