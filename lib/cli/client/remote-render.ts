import { existsSync } from 'node:fs';
import { INLINE_NAME } from '../../engine/loader.ts';
import type { Answer, RenderRequest, Subject } from '../../engine/request.ts';
import { readReports, reportFor } from '../../service/facts/reports.ts';
import { decodeSource } from '../../syntax/decode.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { type Arguments, misuse } from '../command.ts';
import { factsOf } from '../node-facts.ts';
import { readInput } from '../streams.ts';
import { type Input, readsStandardInput } from '../templates.ts';
import { Client } from './client.ts';
import { exactJson } from './exact.ts';
import { wireValues } from './values.ts';

const MODULE_REFERENCE = /^\w+\/./;

/** Renders a command line's templates on the service. */
export class RemoteRenderer {
  readonly #client: Client;
  readonly #args: Arguments;

  constructor(endpoint: URL, args: Arguments) {
    this.#client = new Client(endpoint);
    this.#args = args;
  }

  /** Every name is kept as a template's, since only the service knows which it has. */
  async inputs(): Promise<Input[]> {
    const source = this.#args.text('e');
    if (source !== undefined) return [{ name: '-e', subject: { source, name: '-e' } }];
    if (!readsStandardInput(this.#args))
      return this.#args.positionals.map((name) => ({ name, subject: { template: name } }));
    if (process.stdin.isTTY) misuse('There is no template', 'Name one, or pipe one in.');
    return [{ name: 'stdin', subject: await sourceAt('-', 'stdin') }];
  }

  /** The service has the facts of --node. Without one, this machine's are sent, as a local render would use them. */
  async facts(): Promise<Hash | undefined> {
    const node = this.#args.text('node');
    if (node === undefined) return factsOf(this.#args);
    const path = this.#args.text('facts');
    if (path === undefined) return undefined;
    const name = path === '-' ? 'stdin' : path;
    return reportFor(readReports(await readInput(path), name), node, name).facts;
  }

  /** As in a local render, a module's template wins over a file of the same name. */
  async render(request: RenderRequest): Promise<Answer> {
    if (!('template' in request) || !existsSync(request.template)) return this.#ask(request, request);
    const path = request.template;
    if (MODULE_REFERENCE.test(path)) {
      const answer = await this.#ask(request, request);
      if (!answer.diagnostics.some(({ code, file }) => code === 'unknown-template' && !file)) return answer;
    }
    return this.#ask(await sourceAt(path, path), request);
  }

  async #ask(subject: Subject, { values = [], node, facts, classes, explain }: RenderRequest): Promise<Answer> {
    const fields = {
      ...('template' in subject ? { template: subject.template } : { source: subject.source }),
      values: wireValues(values),
      node: node ?? null,
      facts: facts ?? null,
      classes: classes ?? null,
      explain: explain ?? null,
      environment: this.#args.text('environment') ?? null,
    };
    const body = exactJson(Hash.of(fields).filter((_, value) => value !== null));
    const answer = await this.#client.json<Answer>('POST', '/v1/render', 'diagnostics', { body, accepted: [422] });
    if ('source' in subject) for (const diagnostic of answer.diagnostics) rename(diagnostic, subject.name);
    return answer;
  }
}

async function sourceAt(path: string, name: string): Promise<Subject> {
  return { source: decodeSource(name, await readInput(path)).text, name };
}

/** The service has no name for the text that it was sent, which is the outermost place of a diagnostic. */
function rename(diagnostic: Diagnostic, name = INLINE_NAME): void {
  const outermost = diagnostic.trace?.at(-1) ?? diagnostic;
  if (outermost.file === INLINE_NAME) outermost.file = name;
}
