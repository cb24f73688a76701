import type { LenientCatalog } from '../catalog/lenient/lenient-catalog.ts';
import type { Files } from '../environment/files.ts';
import type { HieraLocations } from '../environment/hiera/hiera.ts';
import type { FunctionOptions } from '../environment/loading/functions.ts';
import { INLINE_NAME, Loader } from '../environment/loading/loader.ts';
import { findingsOf } from '../environment/loading/parsing.ts';
import { ModulePath } from '../environment/module-path.ts';
import { withinTimeLimit } from '../ruby/deadline.ts';
import { hasUsedRuby, withRuby } from '../ruby/session.ts';
import { attempt } from '../runtime/errors.ts';
import { Render, STRICT, type Strictness } from '../runtime/render.ts';
import { TopScope } from '../runtime/top-scope.ts';
import { trustedData } from '../runtime/trusted.ts';
import type { Template } from '../syntax/ast.ts';
import { type Diagnostic, EppError, fail, isError } from '../syntax/diagnostic.ts';
import { dumpTemplate } from '../syntax/dump/index.ts';
import { withoutLeadingColons } from '../syntax/names.ts';
import { parseTemplate } from '../syntax/parse.ts';
import { Source } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import { type Limits, limitsWith } from '../values/limits.ts';
import { Sensitive } from '../values/sensitive.ts';
import { describeKind } from '../values/text.ts';
import type { Value } from '../values/value.ts';
import { compileNode } from './compile.ts';
import { compileErb, isErb, renderErb } from './erb.ts';
import { EvaluatedClasses } from './evaluated-classes.ts';
import { Recorder } from './explain/recorder.ts';
import { diagnose } from './failure.ts';
import { MeteredPuppetDb } from './metered-puppetdb.ts';
import type {
  Answer,
  CompileAnswer,
  CompileRequest,
  NodeRequest,
  RenderRequest,
  Subject,
  TemplateRequest,
  ValuesSource,
} from './request.ts';
import { keepingSecrets } from './secrecy.ts';

/** How templates are evaluated, wherever their files are. */
export interface EngineSettings {
  readonly strictness?: Strictness;
  readonly limits?: Partial<Limits>;
}

export interface EngineOptions extends EngineSettings, HieraLocations, FunctionOptions {
  readonly files: Files;
  readonly modulepath: readonly string[];
  /** The value of `$environment`. */
  readonly environment?: string;
  /** Lets templates name files outside the module path, as Puppet does. Only for a user's own command line. */
  readonly unconfined?: boolean;
  /** Absolute paths outside the environment that its code may name all the same. */
  readonly readable?: readonly string[];
}

export interface DumpOptions {
  readonly format?: 'old' | 'pn' | 'json';
  readonly pretty?: boolean;
  readonly validate?: boolean;
}

/** A template, what Puppet says of it, and the code around it. */
export interface Examined {
  readonly template: Template;
  readonly validation: readonly Diagnostic[];
  readonly loader: Loader;
  readonly environmentRoot?: string;
}

/** Answers requests against the code of one environment. It keeps what it compiles until the files change. */
export class Engine {
  readonly #options: EngineOptions;
  readonly #limits: Limits;
  readonly #strictness: Strictness;
  #loaded: { revision: number; loader: Loader } | undefined;
  readonly #puppetdb: MeteredPuppetDb | undefined;
  #requestsWithRuby = 0;

  constructor(options: EngineOptions) {
    this.#puppetdb = options.puppetdb && new MeteredPuppetDb(options.puppetdb);
    this.#options = { ...options, puppetdb: this.#puppetdb };
    this.#limits = limitsWith(options.limits);
    this.#strictness = options.strictness ?? STRICT;
  }

  get limits(): Readonly<Limits> {
    return this.#limits;
  }

  /** How many of the requests so far have run Ruby. */
  get requestsWithRuby(): number {
    return this.#requestsWithRuby;
  }

  render(request: RenderRequest): Answer {
    const recorder = request.recorder ?? (request.explain ? new Recorder(request.facts ?? EMPTY_HASH) : undefined);
    const answer = this.#answer((loader, diagnostics) =>
      runTemplate(request, loader, this.#withClasses(request, recorder, loader, diagnostics), request.classes),
    );
    if (request.explain) answer.explanation = recorder?.explanation();
    return answer;
  }

  /**
   * Renders one template after another, each as `render` would. The classes are evaluated for the first, and again only
   * after a template that changed what another could see, as by including a class.
   */
  forNode(node: NodeRequest): (template: TemplateRequest) => Answer {
    if (!node.classes?.length || node.explain) return (template) => this.render({ ...node, ...template });
    let evaluated: EvaluatedClasses | undefined;
    let failureOfClasses: Answer | undefined;
    return (template) => {
      if (failureOfClasses) return failureOfClasses;
      let classes = evaluated;
      evaluated = undefined;
      const answer = this.#answer((loader, diagnostics) => {
        if (classes?.render.code === loader) classes.resume();
        else classes = undefined;
        const logged = classes?.render.diagnostics ?? [];
        try {
          classes ??= new EvaluatedClasses(this.#withClasses(node, node.recorder, loader, logged));
          const output = runTemplate(template, loader, classes.render, node.classes);
          if (classes.isUntouched()) evaluated = classes;
          return output;
        } finally {
          for (const diagnostic of logged) diagnostics.push(diagnostic);
        }
      });
      if (!classes) failureOfClasses = answer;
      return answer;
    };
  }

  /** A node's catalog. */
  compile(request: CompileRequest): CompileAnswer {
    const attempt = (): CompileAnswer => this.#compile(request);
    return this.#puppetdb ? this.#puppetdb.compile(attempt, this.#limits.compileMilliseconds) : attempt();
  }

  #compile(request: CompileRequest): CompileAnswer {
    const settings = { environment: this.#options.environment ?? 'production', strictness: this.#strictness };
    let made: Omit<CompileAnswer, 'ok' | 'diagnostics'> | undefined;
    const { diagnostics } = this.#answer(
      (loader, found) => {
        const code = loader.forCompiling(request.manifest, request.manifestName);
        made = withinTimeLimit(() => compileNode(request, code, settings, found));
        return null;
      },
      { ...this.#limits, milliseconds: this.#limits.compileMilliseconds },
    );
    return { ok: made !== undefined, ...made, diagnostics };
  }

  /** Puppet's verdict on a template, with every finding. Nothing is evaluated. */
  validate(subject: Subject): Answer {
    return this.#answer((loader, diagnostics) => {
      if ('template' in subject && isErb(subject.template, loader.modulePath)) {
        return compileErb(this.#withClasses({}, undefined, loader, diagnostics), subject.template);
      }
      return withTree(subject, loader, (template) => {
        diagnostics.push(...findingsOf(template, this.#strictness));
        return null;
      });
    });
  }

  /** Answers with what `check` finds in a parsed template, within the limits of a request. */
  examine(subject: Subject, check: (examined: Examined) => readonly Diagnostic[]): Answer {
    return this.#withTree(subject, (template, diagnostics, loader) => {
      const validation = findingsOf(template, this.#strictness);
      diagnostics.push(...check({ template, validation, loader, environmentRoot: this.#options.environmentRoot }));
      return null;
    });
  }

  /** Answers with what `check` finds in the environment's code, within the limits of a request. */
  examineCode(check: (code: Pick<Examined, 'loader' | 'environmentRoot'>) => readonly Diagnostic[]): Answer {
    return this.#answer((loader, diagnostics) => {
      diagnostics.push(...check({ loader, environmentRoot: this.#options.environmentRoot }));
      return null;
    });
  }

  /** The template's tree, in one of Puppet's notations. */
  dump(subject: Subject, { format = 'old', pretty = false, validate = true }: DumpOptions): Answer {
    return this.#withTree(subject, (template, diagnostics) => {
      if (validate) diagnostics.push(...findingsOf(template, this.#strictness));
      return diagnostics.some(isError) ? null : dumpTemplate(template, format, pretty);
    });
  }

  hasTemplate(name: string): boolean {
    const path = this.#loader().modulePath.resolve('templates', name);
    return path !== undefined && this.#options.files.read(path) !== undefined;
  }

  /** A new render, in which the request's classes have been evaluated. */
  #withClasses(
    request: NodeRequest,
    recorder: Recorder | undefined,
    loader: Loader,
    diagnostics: Diagnostic[],
  ): Render {
    const { node, facts = EMPTY_HASH, classes, serverFacts } = request;
    const trusted = (): Hash => {
      const data = trustedData(node ?? facts.get('clientcert'), request.trusted);
      return recorder?.trusted(data) ?? data;
    };
    const top = new TopScope(recorder?.facts ?? facts, this.#options.environment ?? 'production', trusted, serverFacts);
    const render = new Render(loader, top, this.#strictness, diagnostics);
    render.observer = recorder;
    if (classes?.length) (render.catalog as LenientCatalog).includeRequested(classes);
    return render;
  }

  #withTree(subject: Subject, work: (template: Template, diagnostics: Diagnostic[], loader: Loader) => Value): Answer {
    return this.#answer((loader, found) => withTree(subject, loader, (template) => work(template, found, loader)));
  }

  #answer(work: (loader: Loader, diagnostics: Diagnostic[]) => Value, limits = this.#limits): Answer {
    return keepingSecrets(() => this.#outcome(work, limits));
  }

  #outcome(work: (loader: Loader, diagnostics: Diagnostic[]) => Value, limits: Limits): Answer {
    const diagnostics: Diagnostic[] = [];
    try {
      const result = budget.run(limits, () => withRuby(() => this.#counted(work, diagnostics)));
      if (result === null) {
        return { ok: !diagnostics.some(isError), sensitive: false, diagnostics };
      }
      const sensitive = result instanceof Sensitive;
      return { ok: true, output: (sensitive ? result.unwrap() : result) as string, sensitive, diagnostics };
    } catch (thrown) {
      return { ok: false, sensitive: false, diagnostics: [...diagnostics, diagnose(thrown)] };
    }
  }

  #counted(work: (loader: Loader, diagnostics: Diagnostic[]) => Value, diagnostics: Diagnostic[]): Value {
    try {
      return work(this.#loader(), diagnostics);
    } finally {
      if (hasUsedRuby()) this.#requestsWithRuby++;
    }
  }

  #loader(): Loader {
    const { files, modulepath, unconfined } = this.#options;
    const { revision } = files;
    if (this.#loaded?.revision !== revision) {
      this.#loaded = {
        revision,
        loader: new Loader(
          new ModulePath(files, modulepath, !unconfined, this.#options.environmentRoot, this.#options.readable),
          this.#strictness,
          this.#options,
        ),
      };
    }
    return this.#loaded.loader;
  }
}

/** A failure that has no place of its own, such as running out of time, gets the template's. */
function withTree(subject: Subject, loader: Loader, work: (template: Template) => Value): Value {
  const source = sourceOf(subject, loader);
  return attempt({ source, offset: 0 }, () => work(parseTemplate(source, budget)));
}

function sourceOf(subject: Subject, loader: Loader): Source {
  if (!('template' in subject)) return new Source(subject.name ?? INLINE_NAME, subject.source);
  if (!isErb(subject.template, loader.modulePath)) return loader.templateSource(subject.template);
  const { source } = loader.erb(subject.template);
  throw new EppError('unsupported', 'This is an ERB template, and only EPP can be dumped or linted', {
    place: source && { source, offset: 0 },
    hint: "'epp validate' checks its syntax.",
  });
}

function runTemplate(request: TemplateRequest, loader: Loader, render: Render, classes?: readonly string[]): Value {
  const values = evaluateValues(request, loader, render);
  if (!('template' in request)) return loader.inline(request.source, request.name).run(render, values);
  if (isErb(request.template, loader.modulePath)) return renderErb(render, request.template, values, classes);
  render.observer?.template(request.template);
  return loader.template(request.template).run(render, values);
}

/** Merges a request's values. A key such as `ntp::servers` sets that variable rather than a parameter. */
function evaluateValues(request: TemplateRequest, loader: Loader, render: Render): Hash | undefined {
  let merged: Hash | undefined;
  for (const given of request.values ?? []) {
    const values = given instanceof Hash ? given : compileValues(given, loader)(render);
    if (values instanceof Hash) merged = merged ? merged.merge(values) : values;
    else if (values !== null)
      fail('bad-values', `Values must be a Hash or undef, but these are ${describeKind(values)}`);
  }
  if (!merged?.keys().some(isQualified)) return merged;
  for (const [key, value] of merged.entries())
    if (isQualified(key)) render.top.assign(withoutLeadingColons(key), value);
  return merged.filter((key) => !isQualified(key));
}

/** The usual mistake is to write them as JSON or as `name=value`. */
function compileValues(given: ValuesSource, loader: Loader): (render: Render) => Value {
  try {
    return loader.values(given);
  } catch (error) {
    if (!(error instanceof EppError) || error.hint || !['syntax', 'illegal-assignment'].includes(error.code))
      throw error;
    const hint = "Values are a Puppet hash, such as {owner => 'root', port => 80}.";
    throw new EppError(error.code, error.message, { place: error.place, hint });
  }
}

function isQualified(key: Value): key is string {
  return typeof key === 'string' && key.includes('::');
}
