// Apart from `Engine`, so that a render doesn't load the linter.
import { posix } from 'node:path';
import { KnownModules } from '../environment/lint/known-modules.ts';
import { type CallOptions, lintCalls } from '../lint/callers/lint-calls.ts';
import { PROJECT_FILE, readConfig } from '../lint/config.ts';
import { type LintOptions, lintTemplate } from '../lint/lint.ts';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import { Source } from '../syntax/source.ts';
import type { Engine, Examined } from './engine.ts';
import type { Answer, Subject } from './request.ts';

/** What `validate` finds, and the likely mistakes that it lets through, in source order. Nothing is evaluated. */
export function lintWith(engine: Engine, subject: Subject, options: LintOptions = {}): Answer {
  return engine.examine(subject, (examined) => findingsIn(examined, options));
}

/** The same, as the project file in the environment's folder would have it. */
export function lintInEnvironment(engine: Engine, subject: Subject): Answer {
  return engine.examine(subject, (examined) => {
    const { template, validation, loader, environmentRoot } = examined;
    if (environmentRoot === undefined) return findingsIn(examined, {});
    const file = posix.join(environmentRoot, PROJECT_FILE);
    const bytes = loader.files.read(file);
    if (!bytes) return findingsIn(examined, {});
    const config = readConfig(bytes, file);
    const path = 'template' in subject ? posix.relative(environmentRoot, template.source.name) : undefined;
    const isIgnored = path !== undefined && !path.startsWith('../') && config.ignores(path);
    return isIgnored ? validation : findingsIn(examined, config);
  });
}

/** What is wrong with the calls of templates in the manifest or template that is at `path` and holds `text`. */
export function lintCallsWith(engine: Engine, path: string, text: string, options: CallOptions = {}): Answer {
  return engine.examineCode(({ loader, environmentRoot }) =>
    lintCalls(new Source(path, text), new KnownModules(loader, path, environmentRoot), options),
  );
}

function findingsIn({ template, validation, loader, environmentRoot }: Examined, options: LintOptions): Diagnostic[] {
  return lintTemplate(template, validation, new KnownModules(loader, template.source.name, environmentRoot), options);
}
