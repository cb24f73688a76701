export type { PuppetDbConnection } from './connection.ts';
export { PuppetDbFailure } from './failure.ts';
export { inventory } from './inventory.ts';
export { type OpenPuppetDb, openPuppetDb } from './open.ts';
