// "Find my panel", played by an owner who knows only the size and the colours.
import { inkSet } from '../../demo/panels/describe.js';
import { PanelFinder } from '../../demo/panels/finder.js';
import { PanelLibrary } from '../../demo/panels/library.js';
import { Store } from '../../demo/store.js';
import { Display, testCard } from '../../src/index.js';
import { simulate } from '../../src/simulator/index.js';

const inkNamesOf = ({ inks, palette }) => Array.from(inks, (ink) => palette[ink]?.name).join();

export async function findPanel(real, { clues = {}, faults = {} } = {}) {
  const simulation = simulate(real, { faults });
  const store = new Store(() => undefined);
  const library = new PanelLibrary(store);
  const tried = [];
  async function run(job) {
    const display = new Display(simulation.bridge, library.panel);
    try {
      await job(display);
    } catch (error) {
      return error;
    } finally {
      await display.close({ keepBridge: true });
    }
  }
  const jobs = {
    diagnose: () => run(async (display) => (jobs.diagnosis = await display.diagnose())),
    showTestCard() {
      tried.push(library.panel);
      simulation.advance(600_000);
      return run((display) => display.showTestCard());
    },
  };
  const element = { bridge: simulation.bridge, restMs: 0, cancel: () => undefined };
  const finder = new PanelFinder(store, element, library, jobs);
  finder.setClues({ inches: real.diagonalInches, inks: inkSet(real), ...clues });
  await finder.start();
  while (finder.step === 'asking') {
    if (inkNamesOf(simulation.glass()) === inkNamesOf(testCard(library.panel))) finder.accept();
    else await finder.reject('noise');
  }
  const harm = simulation.violations.filter(({ kind }) => kind === 'irreversible');
  return { finder, library, tried, harm };
}
