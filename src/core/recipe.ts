import type { Mode } from './panel.js';

/** A command by name, with its data. */
export type NamedCommand = readonly [name: string, ...data: number[]];

/** What a controller needs to know to drive one panel in one mode. */
export interface Recipe {
  readonly init: readonly NamedCommand[];
}

export type Recipes = Readonly<Partial<Record<Mode, Recipe>>> & { readonly full: Recipe };
