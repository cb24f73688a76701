import { readJson } from '../formats/json/read.ts';
import { writeJson } from '../formats/json/write.ts';
import { LocalSite } from '../stores/local/local-site.ts';
import { fail } from '../syntax/diagnostic.ts';
import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';
import type { Command } from './command.ts';
import { SITE_FLAGS, siteOf } from './site-flags.ts';
import { print } from './streams.ts';

export const command: Command = {
  usage: '[FLAGS] < REQUESTS',
  description: 'Reads one JSON request a line, and writes one answer a line with the same id.',
  flags: SITE_FLAGS,
  examples: [`echo '{"id": 1, "action": "render", "source": "<%= 6 * 7 %>"}' | epp batch`],

  async run(args) {
    const site = new LocalSite({ ...siteOf(args), factsdir: args.text('factsdir') });
    let lineNumber = 0;
    for await (const lines of linesOf(process.stdin)) {
      for (const line of lines) {
        lineNumber++;
        if (line.trim() !== '') print(answerLine(site, line, lineNumber));
      }
    }
    return 0;
  },
};

function answerLine(site: LocalSite, line: string, lineNumber: number): string {
  let id: Value = null;
  const answer = site.answer(() => {
    const request = readJson(line, `request ${lineNumber}`);
    if (!(request instanceof Hash)) fail('bad-request', 'A request must be a JSON object');
    id = request.get('id') ?? null;
    return [request.get('action') ?? 'render', request.filter((key) => key !== 'id' && key !== 'action')];
  });
  return `{"id":${writeJson(id)},${JSON.stringify(answer).slice(1)}\n`;
}

/** The whole lines of each chunk. Unlike `readline`, it ends a line only at a line feed. */
async function* linesOf(stream: NodeJS.ReadStream): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of stream.setEncoding('utf8')) {
    const lines: string[] = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  yield [unfinished];
}
