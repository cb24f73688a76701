/**
 * Where a worker thread's code is, given its source's path under lib/, such as `stores/local/diff-worker.ts`. The
 * build makes `dist/chunks/NAME-worker.js` of each `NAME-worker.ts` in lib/, so no two may share a name.
 */
export function workerUrl(source: `${string}-worker.ts`): URL {
  const here = import.meta.url;
  if (here.endsWith('.ts')) return new URL(`../../${source}`, here);
  const built = source.replace(/^.*\/|\.ts$/g, '');
  // The bundler puts this function in a chunk, or else in an entry beside the folder of chunks.
  return new URL(/\/chunks\/[^/]+$/.test(here) ? `${built}.js` : `chunks/${built}.js`, here);
}
