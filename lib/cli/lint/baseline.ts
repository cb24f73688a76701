import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { UNUSED_TEMPLATE } from '../../lint/callers/unused-template.ts';
import { writeAtomically } from '../../stores/local/atomic-write.ts';
import { DiskFiles } from '../../stores/local/disk-files.ts';
import { namedPath } from '../../stores/local/named-path.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import { upwardFrom } from '../input/surroundings.ts';
import { BASELINE_FILE, baselineText, type Entries, type Entry, readBaseline } from './baseline-file.ts';
import { type Finding, leavesUnchecked, type Outcome } from './outcome.ts';

interface Baseline {
  readonly path: string;
  readonly entries: Entries;
}

/** One file's findings, set against its entries. */
interface Comparison {
  readonly baseline: Baseline;
  readonly name: string;
  readonly known: Finding[];
  readonly fresh: Finding[];
  /** The entries that no finding matched: `gone` if this run would have found them, and otherwise `unseen`. */
  readonly gone: Entry[];
  readonly unseen: Entry[];
}

/** The baselines of one run: the one that is named, or else the nearest at or above each file. Paths are absolute. */
export class Baselines {
  readonly #disk = new DiskFiles();
  readonly #read = new Map<string, Baseline | undefined>();
  readonly #named: Baseline | undefined;
  readonly #targets: ReadonlySet<string>;
  readonly #disabled: readonly string[];

  constructor(args: Arguments) {
    const absolute = (name: string): string => resolve(namedPath(name));
    this.#targets = new Set((args.positionals.length > 0 ? args.positionals : ['.']).map(absolute));
    this.#disabled = args.all('disable').flatMap((codes) => codes.split(',').map((code) => code.trim()));
    const name = args.text('baseline');
    if (name === undefined) return;
    this.#named = this.#at(absolute(name));
    if (!this.#named && !args.switch('write-baseline')) {
      fail('bad-lint-baseline', `There is no baseline ${name}`, 'Add --write-baseline to make it.');
    }
    this.#named ??= this.#start(absolute(name));
  }

  /** The outcome without the findings that a baseline holds. */
  apply(outcome: Outcome): Outcome {
    const comparisons = this.#compare(outcome);
    if (comparisons.length === 0) return outcome;
    const hidden = new Set(comparisons.flatMap(({ known }) => known));
    // A repair would change the line, and so bring back the accepted findings on it, or on a line just like it.
    const frozen = new Set(
      comparisons.flatMap(({ known, fresh }) => {
        const lines = new Set(known.map(fingerprintOf));
        return fresh.filter((finding) => lines.has(fingerprintOf(finding)));
      }),
    );
    const findings = outcome.findings
      .filter((finding) => !hidden.has(finding))
      .map((finding) => (frozen.has(finding) ? { ...finding, repair: undefined } : finding));
    const gone = comparisons.flatMap((each) => each.gone).length;
    return { ...outcome, findings, baseline: { hidden: hidden.size, gone } };
  }

  /** Records the outcome's findings, and keeps the entries that it can't speak for. Gives the files written. */
  write(outcome: Outcome): string[] {
    const paths = [...outcome.paths, ...outcome.findings.map(({ file }) => resolve(file))];
    const homeless = paths.filter((path) => !this.#nearest(dirname(path)));
    const outside = homeless.find((path) => !upwardFrom(path).includes(resolve('.')));
    if (outside) {
      const hint = 'Run this from a folder above it, or name the baseline with --baseline.';
      misuse(`A baseline in the current folder would not be found from ${outside}`, hint);
    }
    if (homeless.length > 0) this.#start(resolve(BASELINE_FILE));
    for (const { baseline, name, known, fresh, unseen } of this.#compare(outcome)) {
      baseline.entries.set(name, [...unseen, ...[...known, ...fresh].map(entryOf)]);
    }
    return this.#inUse().map(({ path, entries }) => {
      writeAtomically(path, baselineText(entries));
      return relative('.', path);
    });
  }

  #compare({ paths, findings }: Outcome): Comparison[] {
    const found = new Map<string, Finding[]>(paths.map((path) => [path, []]));
    for (const finding of findings) {
      const path = resolve(finding.file);
      if (!found.get(path)?.push(finding)) found.set(path, [finding]);
    }
    for (const folder of [...this.#targets, ...paths.map(dirname)]) this.#nearest(folder);
    for (const { path, entries } of this.#inUse()) {
      for (const file of [...entries.keys()].map((name) => resolve(dirname(path), name))) {
        if (!found.has(file)) found.set(file, []);
      }
    }
    const linted = new Set(paths);
    return [...found].flatMap(([path, own]) => {
      const baseline = this.#nearest(dirname(path));
      if (!baseline) return [];
      const name = relative(dirname(baseline.path), path).replaceAll(sep, '/');
      const { known, fresh, left } = matched(own, baseline.entries.get(name) ?? []);
      const isCovered = linted.has(path) || upwardFrom(path).some((each) => this.#targets.has(each));
      const isSettled = !own.some(leavesUnchecked) && (isCovered || !existsSync(path));
      // A template that is named alone is not looked at for being unused.
      const skipped = [...this.#disabled, ...(this.#targets.has(path) ? [UNUSED_TEMPLATE.code] : [])];
      const isGone = ({ code }: Entry): boolean => isSettled && !skipped.includes(code);
      return { baseline, name, known, fresh, gone: left.filter(isGone), unseen: left.filter((each) => !isGone(each)) };
    });
  }

  #inUse(): Baseline[] {
    return [...this.#read.values()].filter((baseline) => baseline !== undefined);
  }

  #nearest(folder: string): Baseline | undefined {
    if (this.#named) return this.#named;
    for (const each of upwardFrom(folder)) {
      const baseline = this.#at(join(each, BASELINE_FILE));
      if (baseline) return baseline;
    }
    return undefined;
  }

  #at(path: string): Baseline | undefined {
    if (!this.#read.has(path)) {
      const bytes = this.#disk.read(path);
      this.#read.set(path, bytes && { path, entries: readBaseline(bytes, path) });
    }
    return this.#read.get(path);
  }

  #start(path: string): Baseline {
    const baseline = { path, entries: new Map() };
    this.#read.set(path, baseline);
    return baseline;
  }
}

/** Each entry answers for one finding, the earliest first. */
function matched(
  findings: Finding[],
  entries: readonly Entry[],
): { known: Finding[]; fresh: Finding[]; left: Entry[] } {
  const left = [...entries];
  const known: Finding[] = [];
  const fresh: Finding[] = [];
  for (const finding of findings.filter((each) => !leavesUnchecked(each))) {
    const { code, fingerprint } = entryOf(finding);
    const index = left.findIndex((entry) => entry.code === code && entry.fingerprint === fingerprint);
    if (index >= 0) left.splice(index, 1);
    (index >= 0 ? known : fresh).push(finding);
  }
  return { known, fresh, left };
}

function entryOf(finding: Finding): Entry {
  return { code: finding.code, fingerprint: fingerprintOf(finding) };
}

/** Of the source line without its white space, so that neither its place nor the message's wording counts. */
function fingerprintOf({ excerpt }: Finding): string {
  const line = excerpt?.text.replace(/\s+/g, '') ?? '';
  return createHash('sha256').update(line).digest('hex').slice(0, 16);
}
