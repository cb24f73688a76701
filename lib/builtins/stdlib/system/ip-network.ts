/** An address with its prefix. A lone address is a network of one. */
export interface IpNetwork {
  readonly bits: 32 | 128;
  /** The lowest address: the bits after the prefix are zero. */
  readonly first: bigint;
  readonly prefix: number;
  /** With its `%`, or empty. */
  readonly zone: string;
}

const OCTET = /^(?:0|[1-9]\d{0,2})$/;
const GROUP = /^[\da-f]{1,4}$/i;

function parseV4(text: string): bigint | undefined {
  const octets = text.split('.', 5);
  if (octets.length !== 4 || !octets.every((octet) => OCTET.test(octet) && Number(octet) < 256)) return undefined;
  return octets.reduce((sum, octet) => (sum << 8n) | BigInt(octet), 0n);
}

function parseV6(text: string): bigint | undefined {
  const tailAt = text.lastIndexOf(':') + 1;
  const tail = parseV4(text.slice(tailAt));
  const halves = (tail === undefined ? text : `${text.slice(0, tailAt)}0:0`).split('::', 3);
  const [left, right = []] = halves.map((half) => (half === '' ? [] : half.split(':', 9)));
  const missing = 8 - left.length - right.length;
  if (halves.length === 1 ? missing !== 0 : halves.length > 2 || missing < 1) return undefined;
  const groups = [...left, ...Array<string>(missing).fill('0'), ...right];
  if (!groups.every((group) => GROUP.test(group))) return undefined;
  return groups.reduce((sum, group) => (sum << 16n) | BigInt(`0x${group}`), 0n) | (tail ?? 0n);
}

/** From a length, or from a mask such as 255.255.0.0. */
function parsePrefix(text: string, bits: number): number | undefined {
  if (OCTET.test(text)) return Number(text) <= bits ? Number(text) : undefined;
  const mask = bits === 32 ? parseV4(text) : parseV6(text);
  return mask === undefined ? undefined : /^(1*)0*$/.exec(mask.toString(2).padStart(bits, '0'))?.[1].length;
}

/** Takes what Ruby's IPAddr takes: `192.0.2.0/24`, `192.0.2.0/255.255.255.0`, `[::1]`, `fe80::1%eth0`. */
export function parseNetwork(text: string): IpNetwork | undefined {
  const [host, mask, excess] = text.split('/', 3);
  const parts = /^([^%]*)(%\w+)?$/.exec(/^\[(.*)\]$/.exec(host)?.[1] ?? host);
  if (!parts || excess !== undefined) return undefined;
  const bits = /[:[%]/.test(host) ? 128 : 32;
  const address = bits === 32 ? parseV4(parts[1]) : parseV6(parts[1]);
  const prefix = mask === undefined ? bits : parsePrefix(mask, bits);
  if (address === undefined || prefix === undefined) return undefined;
  const hostBits = BigInt(bits - prefix);
  return { bits, first: (address >> hostBits) << hostBits, prefix, zone: parts[2] ?? '' };
}

export function includes(outer: IpNetwork, inner: IpNetwork): boolean {
  if (outer.bits !== inner.bits || outer.prefix > inner.prefix) return false;
  return (outer.first ^ inner.first) >> BigInt(outer.bits - outer.prefix) === 0n;
}

function split(address: bigint, count: number, width: number): bigint[] {
  return Array.from({ length: count }, (_, at) => BigInt.asUintN(width, address >> BigInt((count - 1 - at) * width)));
}

/** The short form, which ends in dotted decimal if it embeds an IPv4 address. */
export function formatV6({ first, zone }: IpNetwork): string {
  const groups = split(first, 8, 16).map((group) => group.toString(16));
  const full = `:${groups.join(':')}:`;
  const [longest] = (full.match(/:(?:0:){2,}/g) ?? []).sort((left, right) => right.length - left.length);
  const short = (longest ? full.replace(longest, '::') : full).replace(/^:(?!:)|(?<!:):$/g, '');
  const embedding = /^(::(?:ffff:)?)\w+:\w+$/.exec(short);
  return (embedding ? embedding[1] + split(first, 4, 8).join('.') : short) + zone;
}
