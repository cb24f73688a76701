import type { Constructor } from './arguments.ts';

export const TIME_CONSTRUCTORS: Readonly<Record<string, Constructor>> = {};
