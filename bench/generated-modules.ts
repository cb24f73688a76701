// Made-up module templates, each with the text that it must give.
import { FACTS } from './zone.ts';

export interface Settings {
  readonly port: number;
  readonly secure: boolean;
  readonly peers: readonly string[];
  readonly options: Readonly<Record<string, string>>;
}

type Passage = (id: number, settings: Settings) => [source: string, output: string];

const HEADER = `<%- | Integer[1, 65535] $port,
      Boolean $secure = false,
      Array[String[1]] $peers = [],
      Hash[String, Variant[String, Integer]] $options = {},
      Optional[String] $banner = undef,
| -%>
`;

const PASSAGES: Passage[] = [
  (id) => {
    const text = `# Part ${id}. Changes made on the machine are overwritten at the next run,\n# so edit the module's data.\n`;
    return [text, text];
  },
  (id, { port, secure }) => [
    `<% if $secure and $port > 1024 { -%>\nlisten ${id} <%= $port %> tls\n<% } else { -%>\nlisten ${id} <%= $port %>\n<% } -%>\n`,
    `listen ${id} ${port}${secure && port > 1024 ? ' tls' : ''}\n`,
  ],
  (id, { peers }) => [
    `<% $peers.each |$peer| { -%>\npeer <%= $peer %> weight ${id}\n<% } -%>\n`,
    peers.map((peer) => `peer ${peer} weight ${id}\n`).join(''),
  ],
  (id, { port }) => [
    `<%# Each part has a socket of its own -%>\n<% $socket_${id} = "/run/part-\${$port + ${id}}.sock" -%>\nsocket <%= $socket_${id} %>\n`,
    `socket /run/part-${port + id}.sock\n`,
  ],
  (id, { options }) => [
    `<% $options.keys.sort.each |$key| { -%>\n${id}.<%= $key %> = <%= $options[$key] %>\n<% } -%>\n`,
    Object.keys(options)
      .sort()
      .map((key) => `${id}.${key} = ${options[key]}\n`)
      .join(''),
  ],
  (id, { secure }) => [
    `verify_${id} <%= $secure ? { true => 'yes', default => 'no' } %>\n<% if $banner =~ NotUndef { -%>\nbanner <%= $banner %>\n<% } -%>\n`,
    `verify_${id} ${secure ? 'yes' : 'no'}\n`,
  ],
  (id) => [`name_${id} <%= $facts['networking']['fqdn'] %>\n`, `name_${id} ${FACTS.networking.fqdn}\n`],
];

export function settingsOf(seed: number): Settings {
  return {
    port: 80 + ((seed * 37) % 9000),
    secure: seed % 2 === 0,
    peers: Array.from({ length: seed % 4 }, (_, index) => `peer${seed + index}.example.com`),
    options: { timeout: `${seed}s`, mode: 'strict' },
  };
}

/** The source depends on `seed` and `length` alone. */
export function generateTemplate(seed: number, length: number, settings: Settings): { source: string; output: string } {
  const passages = Array.from({ length }, (_, at) => PASSAGES[(seed + at) % PASSAGES.length](seed + at, settings));
  return {
    source: HEADER + passages.map(([source]) => source).join(''),
    output: passages.map(([, output]) => output).join(''),
  };
}
