/** An element that has to be laid out, as opposed to one that holds pixels. */
export function isHtml(value: unknown): value is HTMLElement {
  const isElement = typeof value === 'object' && value !== null && 'offsetWidth' in value;
  return isElement && !/^(img|canvas|video)$/.test((value as HTMLElement).localName);
}

export function isUrl(value: unknown): value is string | URL {
  return typeof value === 'string' || value instanceof URL;
}
