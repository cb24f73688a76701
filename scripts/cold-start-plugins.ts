// What a function's cold start mostly costs is compiling its bundle, so these keep out code that it would not run.
import { readFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'esbuild';

const LIB = join(import.meta.dirname, '../lib');

/** Leaves each package that lib/ loads with `require` to a file of its own, and records its entry in `entries`. */
export function requiredPackagesApart(entries: Record<string, string>): Plugin {
  return {
    name: 'required-packages-apart',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^.]/ }, async ({ path, kind, importer, resolveDir }) => {
        if (kind !== 'require-call' || !importer.startsWith(LIB) || isBuiltin(path)) return undefined;
        const { errors, path: entry } = await bundler.resolve(path, { kind, resolveDir });
        entries[path] = entry;
        return { errors, path: `./${path}.cjs`, external: true };
      });
    },
  };
}

/** An `import` of one of Node's modules reads all its getters, which load Web Crypto, workers, watchers and more. */
export const builtinsWithoutGetters: Plugin = {
  name: 'builtins-without-getters',
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z_:/]+$/ }, ({ path, kind }) =>
      kind === 'import-statement' && isBuiltin(path) ? { path, namespace: 'builtin', sideEffects: false } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => name !== 'default');
      const load = `process.getBuiltinModule('${path}')`;
      const members = names.map((name) => `const _${name} = /* @__PURE__ */ (() => ${load}.${name})();`);
      const exported = names.map((name) => `_${name} as ${name}`);
      return { contents: `${members.join('')} export { ${exported} }; export default /* @__PURE__ */ ${load};` };
    });
  },
};

/** Lambda gives a function its role's credentials in the environment, where the SDK's chain looks first. */
export const credentialsFromEnvironment: Plugin = {
  name: 'credentials-from-environment',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]credential-provider-node[\\/]dist-es[\\/]index\.js$/ }, ({ path }) => ({
      contents: "export { fromEnv as defaultProvider } from '@aws-sdk/credential-provider-env';",
      resolveDir: dirname(path),
    }));
  },
};

/** esbuild keeps any object with a computed key, and so every operation's schema. This writes the constant keys out. */
export const shakableSchemas: Plugin = {
  name: 'shakable-schemas',
  setup(bundler) {
    bundler.onLoad(
      { filter: /[\\/]@aws-sdk[\\/].+[\\/]dist-es[\\/]schemas[\\/]schemas_\d+\.js$/ },
      async ({ path }) => {
        const source = await readFile(path, 'utf8');
        const constants = new Map(
          [...source.matchAll(/^const (_\w+) = ("\w+");$/gm)].map(([, name, key]) => [name, key]),
        );
        return { contents: source.replace(/\[(_\w+)\](?=: )/g, (computed, name) => constants.get(name) ?? computed) };
      },
    );
  },
};
