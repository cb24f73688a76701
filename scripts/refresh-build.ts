// Builds dist/, unless it is newer than its sources.
import { buildIfStale } from './build-if-stale.ts';

await buildIfStale();
