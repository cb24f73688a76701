import { resolve } from 'node:path';
import { Engine } from '../engine/engine.ts';
import type { Subject, ValuesSource } from '../engine/request.ts';
import { decodeText, readDocument } from '../formats/document.ts';
import { DiskFiles } from '../stores/local/disk-files.ts';
import { FactsFolder, readFacts } from '../stores/local/facts-folder.ts';
import { decodeSource } from '../syntax/decode.ts';
import { fail } from '../syntax/diagnostic.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import { describeKind } from '../values/text.ts';
import { type Arguments, type Command, misuse } from './command.ts';
import { report } from './report.ts';
import { modulepathOf, SITE_FLAGS } from './site-flags.ts';
import { print, readInput } from './streams.ts';

export const command: Command = {
  usage: '[FLAGS] [TEMPLATE... | -e SOURCE]',
  description: "Renders templates, named as 'module/file.epp' or by path. With none, it reads standard input.",
  flags: {
    e: { short: 'e', value: 'SOURCE', help: 'Render this text' },
    values: { value: 'HASH', help: "The template's values, in the Puppet language" },
    values_file: { value: 'FILE', help: 'Values from a .pp, .yaml or .json file' },
    facts: { value: 'FILE', help: "Facts to lay over the node's ('-' for standard input)" },
    node: { value: 'NAME', help: 'The node whose facts to use' },
    ...SITE_FLAGS,
  },
  examples: [
    "epp render motd/motd.epp --modulepath modules --values '{owner => ops}'",
    "epp render -e '<%= $facts[os][name] %>' --node web01.example.com --factsdir facts",
  ],

  async run(args) {
    const files = new DiskFiles();
    const engine = new Engine({ files, modulepath: modulepathOf(args), unconfined: true });
    const shared = { node: args.text('node'), facts: await factsOf(args), values: await valuesOf(args) };
    let status = 0;
    for (const subject of await subjectsOf(args, engine, files)) {
      const { output, diagnostics } = engine.render({ ...subject, ...shared });
      report(diagnostics);
      if (output === undefined) status = 1;
      else print(output.endsWith('\n') ? output : `${output}\n`);
    }
    return status;
  },
};

async function subjectsOf(args: Arguments, engine: Engine, files: DiskFiles): Promise<Subject[]> {
  const source = args.text('e');
  if (source !== undefined) return [{ source, name: '-e' }];
  if (args.positionals.length === 0) {
    if (process.stdin.isTTY) misuse('There is no template to render', 'Name one, give one with -e, or pipe one in.');
    return [{ source: decodeSource('stdin', await readInput('-')).text, name: 'stdin' }];
  }
  // A module's template wins over a file of the same name.
  return args.positionals.map((name) => ({
    template: !engine.hasTemplate(name) && files.read(name) ? resolve(name) : name,
  }));
}

async function factsOf(args: Arguments): Promise<Hash> {
  const node = args.text('node');
  const path = args.text('facts');
  const given = path === undefined ? EMPTY_HASH : readFacts(await readInput(path), path === '-' ? 'stdin' : path);
  const factsdir = args.text('factsdir');
  if (node === undefined || (factsdir === undefined && path !== undefined)) return given;
  if (factsdir === undefined)
    misuse(`There are no facts for '${node}'`, 'Say where they are with --factsdir or --facts.');
  const folder = new FactsFolder(factsdir);
  const stored = folder.get(node);
  if (!stored) fail('unknown-node', `${factsdir} has no facts for '${node}'`, didYouMean(node, folder.names()));
  return stored.merge(given);
}

async function valuesOf(args: Arguments): Promise<(Hash | ValuesSource)[]> {
  const path = args.text('values_file');
  const text = args.text('values');
  return [
    ...(path === undefined ? [] : [valuesIn(await readInput(path), path)]),
    ...(text === undefined ? [] : [{ name: '--values', text }]),
  ];
}

function valuesIn(bytes: Uint8Array, name: string): Hash | ValuesSource {
  if (/\.pp$/i.test(name)) return { name, text: decodeText(bytes, name) };
  const values = readDocument(bytes, name) ?? EMPTY_HASH;
  return values instanceof Hash ? values : fail('bad-values', `${name} must hold a hash, not ${describeKind(values)}`);
}
