/** Hands the user a file. */
export function download(name: string, content: Blob | string): void {
  // With no type of its own, a browser may add ".txt" to the name.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Text from a user, made fit for a file's name on any system. */
export function fileStem(text: string): string {
  const words = text.match(/[\p{L}\p{N}]+/gu) ?? ['picture'];
  return words.join('-').slice(0, 60).toLowerCase();
}

export const isPdf = (file: File | undefined): boolean =>
  !!file && (file.type === 'application/pdf' || /\.pdf$/i.test(file.name));

/** Opens the browser's file chooser. */
export function pickFile(accept: string, onPick: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    if (file) onPick(file);
  });
  input.click();
}
