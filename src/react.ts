// Registers the elements, and types their tags for TSX. It needs React 19, and none of its code.
import type { LitElement } from 'lit';
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import './elements/index.js';
import type { EpaperEventMap } from './elements/index.js';

/** Only this comparison of generic functions tells a `readonly` property from another. */
/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters */
type IsSame<A, B> =
  (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? true : false;
/* eslint-enable @typescript-eslint/no-unnecessary-type-parameters */

type IsSettable<Element, Name extends keyof Element> = Element[Name] extends (
  ...parameters: never
) => unknown
  ? false
  : IsSame<Pick<Element, Name>, { -readonly [Key in Name]: Element[Key] }>;

type Properties<Element> = {
  [
    Name in Exclude<keyof Element, keyof LitElement> as IsSettable<Element, Name> extends true
      ? Name
      : never
  ]?: Element[Name] | undefined;
};

type KebabCase<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${KebabCase<Rest>}`
  : '';

/** The same settings as in HTML, such as `auto-send`. There an object is JSON text. */
type Attributes<Element> = {
  [Name in keyof Properties<Element> as Exclude<KebabCase<Name>, Name>]?:
    | Exclude<Properties<Element>[Name], object>
    | (NonNullable<Properties<Element>[Name]> extends object ? string : never);
};

type Listeners = {
  [Type in keyof EpaperEventMap as `on${Type}`]?:
    ((event: EpaperEventMap[Type]) => void) | undefined;
};

/** The props of one of the tags: its properties, its attributes, and `onepaper-done` and the like. */
export type EpaperProps<Tag extends Extract<keyof HTMLElementTagNameMap, `epaper-${string}`>> =
  DetailedHTMLProps<HTMLAttributes<HTMLElementTagNameMap[Tag]>, HTMLElementTagNameMap[Tag]> &
    Properties<HTMLElementTagNameMap[Tag]> &
    Attributes<HTMLElementTagNameMap[Tag]> &
    Listeners;

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- this is where React looks for tags
  namespace JSX {
    interface IntrinsicElements {
      'epaper-drop-zone': EpaperProps<'epaper-drop-zone'>;
      'epaper-panel': EpaperProps<'epaper-panel'>;
      'epaper-preview': EpaperProps<'epaper-preview'>;
    }
  }
}
