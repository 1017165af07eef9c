/** With this suffix, Vite gives a file's address in the built page. */
declare module '*?url' {
  const url: string;
  export default url;
}

interface ImportMeta {
  readonly env: { readonly PROD: boolean };
}

declare module '*?worker&url' {
  const url: string;
  export default url;
}
