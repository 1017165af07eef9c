/** Every word that the elements show. Override any of them through the `strings` property. */
export const DEFAULT_STRINGS = {
  dropPrompt: 'Drop or paste a picture here',
  dropNow: 'Drop to open',
  noPicture: 'No picture yet',
  pick: 'Choose picture',
  pickAnother: 'Open…',
  previewLabel: 'The picture in the panel’s inks',
  cropLabel: 'Crop: drag or use the arrow keys. Magnify: pinch, or use + and -',
  zoomedLabel: 'Zoomed picture',
  dividerLabel: 'Share of the original shown',
  original: 'Original',
  viewLabel: 'View',
  preview: 'Preview',
  compare: 'Compare',
  glass: 'Simulated glass',
  zoomLabel: 'Zoom',
  zoomFit: 'Fit',
  simulated: 'Simulator',
  connecting: 'Connecting…',
  connected: 'Connected',
  lost: 'Unplugged',
  connect: 'Connect',
  disconnect: 'Disconnect',
  send: 'Send',
  sendAnyway: 'Send anyway',
  sendUnchecked: 'Send without checks',
  uncheckedRisk:
    'Without checks, bad wiring, a wrong model or an unsafe temperature could damage the panel.',
  lookAlikes: 'Panels that would fit: {panels}.',
  preparing: 'Preparing the picture…',
  waking: 'Waking the panel…',
  sending: 'Sending the picture…',
  refreshing: 'Refreshing…',
  timeLeft: 'up to {seconds} s left',
  resting: 'The panel should rest between refreshes.',
  restLeft: 'Ready in {seconds} s.',
  rested: 'The panel is ready for the next picture.',
  done: 'The picture is on the panel.',
  doneSimulated: 'Shown on the simulator, not on a real panel.',
  unchanged: 'The panel already shows this picture.',
};

/** The words that the elements show, by name. */
export type Strings = typeof DEFAULT_STRINGS;

/** The defaults under the overrides, so that a partial translation still says everything. */
export function withDefaults(overrides: Partial<Strings> | undefined): Strings {
  const given = Object.entries(overrides ?? {}).filter(([, text]) => typeof text === 'string');
  return { ...DEFAULT_STRINGS, ...Object.fromEntries(given) };
}
