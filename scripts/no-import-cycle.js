// An ESLint rule. The published ones overlook type-only imports, which tie files together too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The source files that a text imports by a relative path, each with the import's offset. */
function importsIn(text, file) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      file: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
      offset: pos,
    }))
    .filter((imported) => existsSync(imported.file));
}

const parsed = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (parsed.get(file)?.mtimeMs !== mtimeMs) {
    parsed.set(file, { mtimeMs, imports: importsIn(readFileSync(file, 'utf8'), file) });
  }
  return parsed.get(file).imports;
}

/** The shortest chain of imports from one file to another. */
function chainBetween(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) {
      if (!chains.has(next.file)) chains.set(next.file, [...chain, next.file]);
    }
  }
  return undefined;
}

export default {
  meta: { type: 'problem', messages: { cycle: 'This import leads back here: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { file, offset } of importsIn(sourceCode.text, filename)) {
        const chain = chainBetween(file, filename)?.map((link) => relative(cwd, link));
        if (!chain) continue;
        const loc = sourceCode.getLocFromIndex(offset);
        context.report({ loc, messageId: 'cycle', data: { chain: chain.join(' → ') } });
      }
    },
  }),
};
