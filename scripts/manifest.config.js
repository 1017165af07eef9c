const isPublic = ({ name, privacy = 'public', static: isStatic }) =>
  privacy === 'public' && !isStatic && !name.startsWith('#');

/** The manifest describes what ships: files in dist/, and the members that users may touch. */
const asPublished = {
  name: 'as-published',
  packageLinkPhase({ customElementsManifest: manifest }) {
    const json = JSON.stringify(manifest.modules);
    manifest.modules = JSON.parse(json.replace(/"\/?src\/([\w/-]+)\.[jt]s"/g, '"dist/$1.js"'));
    for (const declaration of manifest.modules.flatMap((module) => module.declarations)) {
      declaration.members &&= declaration.members.filter(isPublic);
    }
  },
};

export default {
  globs: ['src/elements/index.ts', 'src/elements/*/{panel,settings,preview,drop-zone}.ts'],
  outdir: 'dist',
  litelement: true,
  packagejson: false,
  plugins: [asPublished],
};
