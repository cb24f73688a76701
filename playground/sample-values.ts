import type { Parameters } from './api.ts';

const TEXT = "'example'";

/** Values to start from: a sample for each required parameter, and the others in comments. */
export function sampleValues(parameters: Parameters): string {
  const lines = parameters.map(({ name, type = 'Any', default: usual }) =>
    usual === undefined
      ? `  '${name}' => ${sampleOf(type)},\n`
      : `  # '${name}' => ${usual.replace(/\s*\n\s*/g, ' ')},\n`,
  );
  return lines.length === 0 ? '{}' : `{\n${lines.join('')}}`;
}

/** A guess from the type as it is written. Where it is wrong, the render says what the parameter takes. */
function sampleOf(type: string): string {
  const [, base = '', inner = ''] = /^\s*([\w:]+)\s*\[?(.*)/s.exec(type) ?? [];
  const least = /^\s*(-?\d+(?:\.\d+)?)/.exec(inner)?.[1];
  switch (base) {
    case 'Optional':
    case 'NotUndef':
    case 'Variant':
      return sampleOf(inner);
    case 'Sensitive':
      return `Sensitive(${sampleOf(inner)})`;
    case 'Array':
      return `[${sampleOf(inner)}]`;
    case 'Hash':
    case 'Struct':
      return '{}';
    case 'Enum':
      return /'[^']*'|"[^"]*"|\w+/.exec(inner)?.[0] ?? TEXT;
    case 'Boolean':
      return 'true';
    case 'Integer':
    case 'Numeric':
      return least ?? '1';
    case 'Float':
      return least?.includes('.') ? least : `${least ?? 1}.0`;
    default:
      return aliasSample(base) ?? TEXT;
  }
}

function aliasSample(alias: string): string | undefined {
  if (/::Port\b/.test(alias)) return '8080';
  if (/^Stdlib::(Absolute|Unix)path$/.test(alias)) return "'/srv/example'";
  if (/^Stdlib::(Host|Fqdn)$/.test(alias)) return "'host.example.com'";
  if (/^Stdlib::HTTPS?Url$/.test(alias)) return "'https://example.com'";
  if (/^Stdlib::IP::Address/.test(alias)) return alias.includes('V6') ? "'2001:db8::1'" : "'192.0.2.1'";
  return undefined;
}
