/** For attributes such as `rotate`, that take a number or a keyword. */
export function numberOrWord(text: string | null): number | string | undefined {
  if (!text?.trim()) return undefined;
  return Number.isNaN(Number(text)) ? text : Number(text);
}
