import { decodeText } from '../formats/decode.ts';
import { readJson } from '../formats/json/read.ts';
import { writeJson } from '../formats/json/write.ts';
import { writeJsonBytes } from '../formats/json/write-bytes.ts';
import { type Line, linesOf } from '../formats/lines.ts';
import { aroundCatalog, asOneValue } from '../service/compiling.ts';
import { classify } from '../stores/local/classifier.ts';
import { LocalSite } from '../stores/local/local-site.ts';
import { fail } from '../syntax/diagnostic.ts';
import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';
import { CLASSIFIER_FLAGS, classifierOf } from './flags/classifier-flags.ts';
import { type Command, misuse } from './flags/command.ts';
import { SITE_FLAGS, siteOf } from './flags/site-flags.ts';
import { visibleJson } from './output/diagnostics.ts';
import { print, printMeanwhile } from './output/streams.ts';
import { interruptible } from './process/interrupt.ts';

export const command: Command = {
  usage: '[FLAGS] < REQUESTS',
  description: 'Reads one JSON request a line, and writes one answer a line with the same id.',
  flags: { ...SITE_FLAGS, ...CLASSIFIER_FLAGS },
  examples: [`echo '{"id": 1, "action": "render", "source": "<%= 6 * 7 %>"}' | epp batch`],

  async run(args) {
    const [file] = args.positionals;
    if (file !== undefined) misuse(`batch takes only flags, not '${file}'`, `For a file, write: epp batch < ${file}`);
    const classifier = classifierOf(args);
    const site = new LocalSite({
      ...siteOf(args),
      factsdir: args.text('factsdir'),
      classify: classifier && ((certname) => classify(classifier, certname)),
    });
    let lineNumber = 0;
    for await (const lines of linesOf(process.stdin)) {
      await printAnswers(answersTo(site, lines, lineNumber));
      lineNumber += lines.length;
    }
    return 0;
  },
};

/** A catalog comes in pieces, which spares copying it. */
type AnswerLine = string | readonly Uint8Array[];

/** The reader takes a while over a catalog, so the next request is answered meanwhile. */
async function printAnswers(answers: Iterator<AnswerLine, undefined>): Promise<void> {
  let finishPrinting: (() => Promise<void>) | undefined;
  for (;;) {
    const answer = await interruptible(() => {
      let next = answers.next().value;
      for (; typeof next === 'string' && !finishPrinting; next = answers.next().value) print(next);
      return next;
    });
    await finishPrinting?.();
    if (answer === undefined) return;
    if (typeof answer === 'string') print(answer);
    finishPrinting = typeof answer === 'string' ? undefined : printMeanwhile(answer);
  }
}

function* answersTo(site: LocalSite, lines: readonly Line[], linesBefore: number): Generator<AnswerLine, undefined> {
  for (const [index, line] of lines.entries()) {
    if (typeof line !== 'string' || line.trim() !== '') yield answerLine(site, line, linesBefore + index + 1);
  }
}

function answerLine(site: LocalSite, line: Line, lineNumber: number): AnswerLine {
  const { id, action, fields } = requestIn(line, `request ${lineNumber}`);
  const opening = `{"id":${writeJson(id)},`;
  if (action === 'compile') {
    const reply = site.compile(fields, (lists) => writeJsonBytes(asOneValue(lists), visibleJson));
    const [before, after] = aroundCatalog(reply);
    const [head, tail] = [opening + before.slice(1), `${after}\n`].map(visibleJson);
    return reply.ok ? [Buffer.from(head), reply.catalog.subarray(1, -1), Buffer.from(tail)] : head + tail;
  }
  const answer = site.answer(() => [action, fields()]);
  const json = `${opening}${JSON.stringify(answer).slice(1)}\n`;
  // Most answers hold no name or message, and need not be searched.
  return answer.diagnostics.length > 0 || answer.explanation ? visibleJson(json) : json;
}

/** A line's fault is thrown by `fields`, so that it becomes an answer, with the request's id if there is one. */
function requestIn(line: Line, name: string): { id: Value; action: Value; fields: () => Value } {
  try {
    const request = readJson(line.toString(), name);
    if (!(request instanceof Hash)) fail('bad-request', 'A request must be a JSON object');
    const fields = (): Value => {
      if (typeof line !== 'string') decodeText(line, name);
      return request.filter((key) => key !== 'id' && key !== 'action');
    };
    return { id: request.get('id') ?? null, action: request.get('action') ?? 'render', fields };
  } catch (fault) {
    const fields = (): never => {
      throw fault;
    };
    return { id: null, action: 'render', fields };
  }
}
