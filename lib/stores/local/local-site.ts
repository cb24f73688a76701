import { diagnose } from '../../engine/failure.ts';
import { lintInEnvironment } from '../../engine/lint.ts';
import type { Answer, Classification } from '../../engine/request.ts';
import type { FunctionDeclaration } from '../../runtime/declaration.ts';
import { decodeAction, nodeNeeded, perform } from '../../service/actions.ts';
import {
  type AnswerLists,
  type CompileReply,
  decodeCompileRequest,
  planCompile,
  replyToCompile,
} from '../../service/compiling.ts';
import { decodeRequest } from '../../service/requests.ts';
import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import { type Limits, limitsWith } from '../../values/limits.ts';
import type { Value } from '../../values/value.ts';
import { Environments, type EnvironmentsOptions } from './environments.ts';
import { FactsFolder } from './facts-folder.ts';

export interface LocalSiteOptions extends EnvironmentsOptions {
  readonly factsdir?: string;
  /** Asked about each node that is compiled. */
  readonly classify?: (certname: string) => Classification;
}

/** How long an edit may go unnoticed. Looking at every file for every request would cost more than the render. */
const REFRESH_MILLISECONDS = 1000;

/** Answers requests from local folders, synchronously. `epp batch` and the library are both this. */
export class LocalSite {
  readonly #environments: Environments;
  readonly #facts: FactsFolder | undefined;
  readonly #classify: LocalSiteOptions['classify'];
  readonly #limits: Limits;
  #refreshedAt = Date.now();

  constructor({ factsdir, classify, ...options }: LocalSiteOptions, functions?: readonly FunctionDeclaration[]) {
    this.#classify = classify;
    this.#limits = limitsWith(options.limits);
    this.#environments = new Environments(options, functions);
    this.#facts = factsdir === undefined ? undefined : new FactsFolder(factsdir);
  }

  /** `read` gives the action and the request's fields. Whatever it throws becomes a failed answer too. */
  answer(read: () => readonly [action: Value, fields: Value]): Answer {
    try {
      return this.#within(() => {
        const [written, fields] = read();
        const action = decodeAction(written);
        const request = decodeRequest(fields);
        const named = fields instanceof Hash && typeof fields.get('environment') === 'string';
        const engine = this.#environments.engine(named ? request.environment : undefined);
        if (action === 'lint') return lintInEnvironment(engine, request);
        const node = nodeNeeded(action, request);
        return perform(engine, action, request, node === undefined ? undefined : this.#facts?.getNode(node));
      });
    } catch (thrown) {
      return { ok: false, sensitive: false, diagnostics: [diagnose(thrown)] };
    }
  }

  /** `read` gives the request's fields, and `write` is given the answer's `resources` and `files`. */
  compile<Form>(read: () => Value, write: (catalog: AnswerLists) => Form): CompileReply<Form> {
    try {
      return this.#within(() => {
        const fields = decodeCompileRequest(read());
        const known = fields.node === undefined ? undefined : this.#facts?.getNode(fields.node);
        const { environment, request } = planCompile(fields, known, this.#classify);
        return replyToCompile(this.#environments.engine(environment), request, write);
      });
    } catch (thrown) {
      return { ok: false, diagnostics: [diagnose(thrown)] };
    }
  }

  #within<Result>(work: () => Result): Result {
    const outer = budget.adopt(this.#limits);
    try {
      this.#refresh();
      return work();
    } finally {
      budget.adopt(outer);
    }
  }

  #refresh(): void {
    if (Date.now() - this.#refreshedAt < REFRESH_MILLISECONDS) return;
    this.#environments.refreshAll();
    this.#refreshedAt = Date.now();
  }
}
