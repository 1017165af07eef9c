import 'epaper-panel/element';
import { render } from 'lit';
import { createPage } from './page.js';
import { pageView } from './views/page.js';

const page = createPage(() => render(pageView(page), document.body));

if (import.meta.env.PROD && 'serviceWorker' in navigator) {
  // Where site data is blocked this fails, and the page then simply needs the network.
  navigator.serviceWorker.register('./service-worker.js').catch(() => undefined);
}
