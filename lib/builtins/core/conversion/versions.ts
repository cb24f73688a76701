import { type Integer, isInteger } from '../../../values/numbers.ts';
import { DEFAULT } from '../../../values/rich.ts';
import { QUALIFIER, SemVer } from '../../../values/semver.ts';
import { SemVerRange } from '../../../values/semver-range.ts';
import type { List, Value } from '../../../values/value.ts';
import { HIGHEST, LOWEST } from '../../../values/version-interval.ts';
import { badArgument, type Constructor, cannotConvert, flag } from './arguments.ts';

const WHOLE_QUALIFIER = new RegExp(`^${QUALIFIER}$`);

function natural(name: string, value: Value | undefined): Integer {
  return isInteger(value) && value >= 0 ? value : badArgument(name, 'an Integer that is not negative');
}

function qualifier(name: string, value: Value | undefined): string | undefined {
  if (value === undefined || (typeof value === 'string' && WHOLE_QUALIFIER.test(value))) return value;
  return badArgument(name, 'letters, digits and hyphens, with dots between the parts');
}

function toVersion(args: List): SemVer {
  const [major, minor, patch, prerelease, build] = args;
  if (args.length === 1) {
    const version = typeof major === 'string' ? SemVer.parse(major) : undefined;
    return version ?? cannotConvert(major, 'a SemVer', "Give three numbers without leading zeros, like '1.2.3-rc1'");
  }
  return new SemVer(
    [natural('major', major), natural('minor', minor), natural('patch', patch)],
    qualifier('prerelease', prerelease),
    qualifier('build', build),
  );
}

function bound(name: string, value: Value | undefined, widest: SemVer): SemVer {
  if (value === undefined || value === DEFAULT) return widest;
  return value instanceof SemVer ? value : badArgument(name, 'a SemVer or default');
}

function toRange(args: List): SemVerRange {
  const [min, max, excludeMax] = args;
  if (args.length === 1 && typeof min === 'string' && min !== '') return SemVerRange.parse(min);
  if (args.length === 1 && !(min instanceof SemVer)) {
    cannotConvert(min, 'a SemVerRange', "Give a range like '>=1.2.0 <2.0.0', or two SemVers");
  }
  return SemVerRange.spanning({
    low: bound('min', min, LOWEST),
    high: bound('max', max, HIGHEST),
    excludesHigh: flag('exclude_max', excludeMax ?? undefined),
  });
}

export const VERSION_CONSTRUCTORS: Readonly<Record<string, Constructor>> = {
  SemVer: { parameters: ['major', 'minor', 'patch', 'prerelease', 'build'], byName: true, make: toVersion },
  SemVerRange: { parameters: ['min', 'max', 'exclude_max'], byName: true, make: toRange },
};
