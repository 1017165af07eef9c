export interface CommandInfo {
  readonly code: number;
  /** It can change the panel for good: always, or with the data for which the function holds. */
  readonly irreversible?: true | ((data: Uint8Array) => boolean);
}

/** A controller's commands by name. Names that start with `undocumented` are in no datasheet. */
export type CommandSet = Readonly<Record<string, CommandInfo>>;

export function isIrreversible({ irreversible }: CommandInfo, data: Uint8Array): boolean {
  return irreversible === true || (irreversible?.(data) ?? false);
}
