// Module hooks for a submitted job. They run in a thread of their own.
import { readFile } from 'node:fs/promises';
import { createRequire, type LoadHook, type ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';

import type * as Esbuild from 'esbuild';

const OWN_FOLDER = new URL('.', import.meta.url).href;
/** The libraries whose values our API hands out. */
const SHARED = ['big.js', 'apache-arrow'];
const TYPESCRIPT = /^file:.*\.[cm]?ts$/;

/** TypeScript lets `./util.js` and `./util` mean `./util.ts`. */
function alternatives(specifier: string): string[] {
  if (!/^\.{0,2}\//.test(specifier)) return [];
  return /\.[cm]?js$/.test(specifier)
    ? [specifier.replace(/js$/, 'ts')]
    : ['.ts', '.js', '/index.ts', '/index.js'].map((ending) => specifier + ending);
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  // Always this copy, so that the job shares the command's settings.
  if (specifier === 'kindling') return { url: `${OWN_FOLDER}index.js`, shortCircuit: true };
  try {
    return await next(specifier, context);
  } catch (error) {
    if (SHARED.includes(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
    for (const other of alternatives(specifier)) {
      const found = await Promise.resolve(next(other, context)).catch(() => undefined);
      if (found) return found;
    }
    throw error;
  }
};

async function compile(path: string, source: string): Promise<string> {
  // Required, since an import would first scan all of it for its exports.
  const { transform } = createRequire(import.meta.url)('esbuild') as typeof Esbuild;
  try {
    const loader = path.endsWith('ts') ? 'ts' : 'js';
    return (
      await transform(source, {
        loader,
        format: 'esm',
        target: `node${process.versions.node}`,
        sourcefile: path,
        sourcemap: 'inline',
        sourcesContent: false,
      })
    ).code;
  } catch (error) {
    const { text, location } = (error as Partial<Esbuild.TransformFailure>).errors?.[0] ?? {};
    if (!location) throw error;
    const { line, column, lineText } = location;
    throw new SyntaxError(`${text}\n  at ${path}:${line}:${column + 1}\n    ${lineText}\n    ${' '.repeat(column)}^`, {
      cause: error,
    });
  }
}

export const load: LoadHook = async (url, context, next) => {
  const isUsers = /^file:.*\.m?js$/.test(url) && !url.startsWith(OWN_FOLDER) && !url.includes('/node_modules/');
  if (!isUsers && !TYPESCRIPT.test(url)) return next(url, context);
  const path = fileURLToPath(url);
  const source = await readFile(path, 'utf8');
  // A JavaScript file that imports is a module, whatever a package.json above it says.
  if (isUsers && !/^\s*(?:import\s*[\w{*'"]|export\s)/m.test(source)) return next(url, context);
  return { format: 'module', source: await compile(path, source), shortCircuit: true };
};
