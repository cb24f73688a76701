import { readJson } from '../../../formats/json/read.ts';
import { YamlEvents } from '../../../formats/yaml/events.ts';
import { readYaml } from '../../../formats/yaml/read.ts';
import { isDateOrTime } from '../../../formats/yaml/scalars.ts';
import type { Call, FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { EppError, fail } from '../../../syntax/diagnostic.ts';
import { Hash } from '../../../values/hash.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, isTruthy, type Value } from '../../../values/value.ts';

export type Reader = (text: string, name: string) => Value;

/** Only faults of the data give way to a default. A render's limits must still end it. */
const DATA_FAULTS = new Set(['invalid-json', 'invalid-yaml', 'invalid-encoding', 'wrong-arguments']);

export const PARSING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'parsejson',
    summary: 'Reads JSON text, giving the default if it is invalid, null or false.',
    example: [`parsejson('{"ports": [80]}')`, "{'ports' => [80]}"],
    legacyArguments: true,
    overloads: [parsingWith(readJson)],
  },
  {
    name: 'parseyaml',
    summary: 'Reads YAML text without aliases or dates, giving the default if it is invalid, empty or false.',
    example: ["parseyaml('ports: [80]')", "{'ports' => [80]}"],
    legacyArguments: true,
    overloads: [parsingWith(readSafeYaml)],
  },
  {
    name: 'parsepson',
    summary: "Reads an array or hash in PSON, Puppet's former variant of JSON, giving the default if it is invalid.",
    example: ["parsepson('[80]')", '[80]'],
    overloads: [
      {
        parameters: ['String[1] text', 'Any default?'],
        returns: 'Any',
        body: (call: Call, text: string, fallback?: Value) => recovering(() => readPson(text, nameOf(call)), fallback),
      },
    ],
  },
  {
    name: 'stdlib::parsehocon',
    aliases: ['parsehocon'],
    summary: 'Reads HOCON text, as far as it is also JSON; other HOCON is reported as unsupported.',
    example: [`parsehocon('{"port": 80}')`, "{'port' => 80}"],
    overloads: [{ parameters: ['String text', 'Any default?'], returns: 'Hash', body: parseHocon }],
  },
];

/** The data, or else the default. As in stdlib, false counts as no data, and as no default for a fault. */
export function dataOr(fallback: Value, read: () => Value): Value {
  const data = recovering(read, isTruthy(fallback) ? fallback : undefined);
  return isTruthy(data) ? data : fallback;
}

/** Ruby's `YAML.load`, which refuses the aliases, dates and times that facts and Hiera's files may hold. */
export function readSafeYaml(text: string, name: string): Value {
  const file = new YamlEvents({ name, text });
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = file.yaml;
  for (const event of file.events.slice(1)) {
    if (event.type === EVENT_ID.DOCUMENT) break;
    if (event.type === EVENT_ID.ALIAS) {
      file.invalid(event.anchorStart - 1, 'stdlib does not read aliases', 'Write the value out in full.');
    }
    const isPlain = event.type === EVENT_ID.SCALAR && event.style === SCALAR_STYLE.PLAIN && event.tagStart < 0;
    if (isPlain && isDateOrTime(getScalarValue(file.text, event))) {
      file.invalid(event.valueStart, 'stdlib does not read dates or times', 'Put the value in quotes.');
    }
  }
  return readYaml(text, name);
}

function parsingWith(read: Reader): Overload {
  return {
    parameters: ['Any text', 'Any default?', 'Any ...ignored'],
    returns: 'Any',
    body: (call: Call, text: Value, fallback: Value = null) =>
      dataOr(fallback, () =>
        typeof text === 'string'
          ? read(text, nameOf(call))
          : fail('wrong-arguments', `${call.name}() reads a String, not ${describeKind(text)}`),
      ),
  };
}

function recovering(read: () => Value, fallback: Value | undefined): Value {
  try {
    return read();
  } catch (error) {
    if (fallback !== undefined && error instanceof EppError && DATA_FAULTS.has(error.code)) return fallback;
    throw error;
  }
}

function readPson(text: string, name: string): Value {
  const data = readJson(text, name);
  if (isList(data) || data instanceof Hash) return data;
  return fail('invalid-json', `PSON must be an array or an object, not ${describeKind(data)}`);
}

/** The default is never given: the text may be valid HOCON, for which Puppet would give its data. */
function parseHocon(call: Call, text: string): Value {
  const data = recovering(() => readJson(text, nameOf(call)), null);
  if (data instanceof Hash) return data;
  return fail('unsupported', 'parsehocon() reads only HOCON that is a JSON object', 'Write the data as JSON or YAML.');
}

function nameOf(call: Call): string {
  return `the text given to ${call.name}()`;
}
