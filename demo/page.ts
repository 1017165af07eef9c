import type { EpaperPanel } from 'epaper-panel/element';
import { Connection } from './hardware/connection.js';
import { Feedback } from './hardware/feedback.js';
import { Installer } from './hardware/installer.js';
import { PanelJobs } from './hardware/jobs.js';
import { LiveUpdates } from './hardware/live.js';
import { PanelFinder } from './panels/finder.js';
import { PanelLibrary } from './panels/library.js';
import { Album } from './picture/album.js';
import { decodeFile } from './picture/decoders.js';
import { PictureEditor } from './picture/editor.js';
import { Store } from './store.js';

export type DialogName =
  'panels' | 'finder' | 'connect' | 'diagnosis' | 'report' | 'care' | 'export' | 'embed';

/** All that the views show and act on. */
export interface Page {
  readonly store: Store;
  /** Prepares, previews and sends. The rest of the page feeds it and reports on it. */
  readonly element: EpaperPanel;
  readonly library: PanelLibrary;
  readonly finder: PanelFinder;
  readonly album: Album;
  readonly editor: PictureEditor;
  readonly connection: Connection;
  readonly installer: Installer;
  readonly jobs: PanelJobs;
  readonly live: LiveUpdates;
  readonly feedback: Feedback;
  dialog: DialogName | undefined;
  /** Opens a dialog. When it closes, `returnTo` opens again. */
  open(dialog: DialogName | undefined, returnTo?: DialogName): void;
  close(): void;
}

const TICK_MS = 500;

const isDefinition = ({ name }: File) => /\.json$/i.test(name);

function createElement(): EpaperPanel {
  const element = document.createElement('epaper-panel');
  for (const flag of ['no-controls', 'drop-anywhere', 'multiple']) element.toggleAttribute(flag);
  element.decoder = decodeFile;
  element.strings = {
    glass: 'Simulator',
    dropPrompt: 'Nothing to show yet. Finish step 1, or drop a picture here.',
  };
  return element;
}

/** Redraws while the page shows a countdown or the time, and once more afterwards. */
function keepTime({ store, element, live, finder }: Page): void {
  let wasTicking = false;
  setInterval(() => {
    const isTicking =
      element.restMs > 0 ||
      live.isRunning ||
      finder.step === 'resting' ||
      store.settings.kind === 'clock';
    if (isTicking || wasTicking) store.changed();
    wasTicking = isTicking;
  }, TICK_MS);
}

export function createPage(draw: () => void): Page {
  const element = createElement();
  const store = new Store(() => {
    album.rememberSettings();
    editor.updateElement();
    jobs.updateElement({ alwaysCheck: finder.isTrying });
    live.followSettings();
    draw();
  });
  const library = new PanelLibrary(store);
  const album = new Album(store);
  const editor = new PictureEditor(store, element, library, album);
  const connection = new Connection(store, element, library);
  const jobs = new PanelJobs(store, element, library);
  const finder = new PanelFinder(store, element, library, jobs);
  const live = new LiveUpdates({ store, element, album, editor, connection, jobs });
  let nextDialog: DialogName | undefined;
  const page: Page = {
    ...{ store, element, library, finder, album, editor, connection, jobs, live },
    installer: new Installer(store),
    feedback: new Feedback(store, element, library),
    dialog: undefined,
    open(dialog, returnTo) {
      if (page.dialog === 'finder') finder.reset();
      page.dialog = dialog;
      nextDialog = returnTo;
      store.changed();
    },
    close: () => page.open(nextDialog),
  };

  element.addEventListener('epaper-file', (event) => {
    event.preventDefault();
    const { files } = event.detail;
    const pictures = files.filter((file) => !isDefinition(file));
    page.open(undefined);
    void library.load(files.filter(isDefinition));
    if (pictures.length) void editor.useFiles(pictures);
  });
  keepTime(page);
  store.changed();
  return page;
}
