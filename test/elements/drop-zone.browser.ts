import { expect } from 'chai';
import { drag, mount, part, paste, record, unmountAll } from './helpers.js';

const picture = new File(['x'], 'a.png', { type: 'image/png' });
const notes = new File(['x'], 'notes.txt', { type: 'text/plain' });

async function zoneWith(attributes = '', content = '') {
  const zone = await mount(`<epaper-drop-zone ${attributes}>${content}</epaper-drop-zone>`);
  const given = record(zone, 'epaper-file');
  return { zone, names: () => given.map(({ file }) => file.name) };
}

describe('<epaper-drop-zone>', () => {
  afterEach(unmountAll);

  it('takes the picture among dropped files, and keeps the browser from opening it', async () => {
    const { zone, names } = await zoneWith();
    expect(drag(zone, 'dragover', picture)).to.equal(false);
    expect(drag(zone, 'drop', notes, picture)).to.equal(false);
    drag(zone, 'drop', notes);
    expect(names()).to.eql(['a.png', 'notes.txt']);
  });

  it('lists every dropped file, and lets the chooser give several with `multiple`', async () => {
    const { zone } = await zoneWith('multiple');
    const given = record(zone, 'epaper-file');
    drag(zone, 'drop', notes, picture);
    expect(given[0].files.map(({ name }) => name)).to.eql(['notes.txt', 'a.png']);
    expect(zone.shadowRoot.querySelector('input').multiple).to.equal(true);
  });

  it('keeps its overlay up while the file passes over children', async () => {
    const { zone } = await zoneWith('', '<p>child</p>');
    drag(zone, 'dragenter', picture);
    drag(zone.firstChild, 'dragenter', picture);
    drag(zone, 'dragleave', picture);
    expect((await part(zone, 'overlay')).hidden).to.equal(false);
    drag(zone.firstChild, 'dragleave', picture);
    expect((await part(zone, 'overlay')).hidden).to.equal(true);
  });

  it('leaves dragged text alone', async () => {
    const { zone } = await zoneWith();
    expect(drag(zone, 'dragenter', 'words')).to.equal(true);
    expect(zone.dragging).to.equal(false);
  });

  it('takes a paste only while it has the focus', async () => {
    const { zone, names } = await zoneWith();
    paste(document.body, notes);
    (await part(zone, 'pick-button')).focus();
    paste(document.body, picture);
    expect(names()).to.eql(['a.png']);
  });

  it('listens to the whole window with `anywhere`, until it is removed', async () => {
    const { zone, names } = await zoneWith('anywhere');
    drag(document.body, 'drop', picture);
    paste(document.body, notes);
    zone.remove();
    drag(document.body, 'drop', picture);
    expect(names()).to.eql(['a.png', 'notes.txt']);
  });

  it('lets a text field have text that comes with a picture of itself', async () => {
    const { zone, names } = await zoneWith('anywhere', '<input>');
    expect(paste(zone.firstChild, 'words', picture)).to.equal(true);
    expect(names()).to.eql([]);
  });

  it('gives a file to the zone that it lands on, not to another that listens anywhere', async () => {
    const wide = await zoneWith('anywhere');
    const aimed = await zoneWith();
    drag(aimed.zone, 'drop', picture);
    (await part(aimed.zone, 'pick-button')).focus();
    paste(document.body, notes);
    expect([wide.names(), aimed.names()]).to.eql([[], ['a.png', 'notes.txt']]);
  });

  it('takes nothing while disabled', async () => {
    const { zone, names } = await zoneWith('disabled');
    drag(zone, 'drop', picture);
    expect(names()).to.eql([]);
  });
});
