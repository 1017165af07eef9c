import { createStore, delMany, entries, set, setMany } from 'idb-keyval';
import { isRecord, pictureSettings, type PictureSettings } from '../settings.js';

const VERSION = 1;

export interface AlbumPicture {
  readonly id: string;
  readonly file: File;
  readonly thumbnail: ImageData;
  /** Pictures are shown from the lowest to the highest. */
  position: number;
  settings: PictureSettings;
}

const database = createStore('epaper-panel:album', 'pictures');

// A file has a record of its own, or every move of a slider would write it again.
const fileKey = (id: string) => `${id}/file`;
const recordOf = ({ position, settings }: AlbumPicture) => ({
  version: VERSION,
  position,
  settings,
});

/** The stored pictures in their order. Damaged records, and those of a later version, stay out. */
export async function loadPictures(): Promise<AlbumPicture[]> {
  const records = new Map(await entries<string, unknown>(database));
  const pictures = [...records].flatMap(([id, record]) => {
    const content = records.get(fileKey(id));
    if (!isRecord(record) || record.version !== VERSION || !isRecord(content)) return [];
    const { file, thumbnail } = content;
    if (!(file instanceof File && thumbnail instanceof ImageData)) return [];
    const settings = pictureSettings(isRecord(record.settings) ? record.settings : {});
    return [{ id, file, thumbnail, position: Number(record.position) || 0, settings }];
  });
  return pictures.sort((a, b) => a.position - b.position);
}

export async function addPicture(picture: AlbumPicture): Promise<void> {
  const { id, file, thumbnail } = picture;
  const records: [string, object][] = [
    [id, recordOf(picture)],
    [fileKey(id), { file, thumbnail }],
  ];
  await setMany(records, database);
}

export async function updatePicture(picture: AlbumPicture): Promise<void> {
  await set(picture.id, recordOf(picture), database);
}

export async function deletePictures(pictures: readonly AlbumPicture[]): Promise<void> {
  const keys = pictures.flatMap(({ id }) => [id, fileKey(id)]);
  await delMany(keys, database);
}
