import { createRequire } from 'node:module';
import type * as JsYaml from 'js-yaml';
import { Hash } from '../../values/hash.ts';
import { Float, isNumeric, toNumber } from '../../values/numbers.ts';
import { isList, type Value } from '../../values/value.ts';
import { failInData, MAX_NESTING, NESTED_TOO_DEEPLY } from '../data-error.ts';
import { resolvePlain } from './scalars.ts';

const require = createRequire(import.meta.url);

/** Values that aliases may add to a document. A few lines of them can otherwise stand for billions. */
const MAX_ALIASED_VALUES = 1_000_000;

/** The Ruby classes that Puppet's own files name. Any other would have to be instantiated. */
const RUBY_TAGS = new Set(['!ruby/object:Puppet::Node::Facts', '!ruby/sym', '!ruby/symbol']);

type NodeEvent = JsYaml.ScalarEvent | JsYaml.SequenceEvent | JsYaml.MappingEvent;

interface Anchor {
  /** Absent while the anchored collection is still being read. */
  value?: Value;
  size: number;
  height: number;
}

/** The first document, as Ruby reads it, except that dates, times and symbols are Strings. Undef if it is empty. */
export function readYaml(text: string, name: string): Value {
  return new YamlReader(text, name).document();
}

/** js-yaml parses the syntax into events. What they mean is decided here, by Ruby's rules. */
class YamlReader {
  readonly text: string;
  readonly name: string;
  readonly #yaml: typeof JsYaml = require('js-yaml');
  readonly #events: JsYaml.Event[];
  readonly #anchors = new Map<string, Anchor>();
  #next = 1;
  /** The values so far, counting an alias as all that it stands for. */
  #size = 0;
  #aliased = 0;
  /** The greatest depth reached inside the node being read. */
  #deepest = 0;

  constructor(text: string, name: string) {
    this.text = text;
    this.name = name;
    this.#events = this.#parse();
  }

  document(): Value {
    return this.#events.length === 0 || this.#closes() ? null : this.#node(0);
  }

  #parse(): JsYaml.Event[] {
    try {
      // The parser's own count of depth only guards its stack: ours is the exact one.
      return this.#yaml.parseEvents(this.text, { maxDepth: 2 * MAX_NESTING });
    } catch (error) {
      if (!(error instanceof this.#yaml.YAMLException)) throw error;
      const offset = error.mark?.position ?? 0;
      if (error.reason.includes('maxDepth')) failInData(this, offset, 'limit', NESTED_TOO_DEEPLY);
      // The parser quotes a faulty tag, which may be a password that starts with '!'.
      return this.#invalid(offset, error.reason.replace(/(?<=characters): .*| ".*"(?= tag|$)/s, ''));
    }
  }

  #closes(): boolean {
    if (this.#events[this.#next].type !== this.#yaml.EVENT_ID.POP) return false;
    this.#next++;
    return true;
  }

  #node(depth: number): Value {
    const event = this.#events[this.#next++] as NodeEvent | JsYaml.AliasEvent;
    if (event.type === this.#yaml.EVENT_ID.ALIAS) return this.#alias(event, depth);
    if (event.anchorStart < 0) return this.#content(event, depth);

    const anchor: Anchor = { size: 0, height: 0 };
    this.#anchors.set(this.text.slice(event.anchorStart, event.anchorEnd), anchor);
    const sizeBefore = this.#size;
    const deepestBefore = this.#deepest;
    this.#deepest = depth;
    anchor.value = this.#content(event, depth);
    anchor.size = this.#size - sizeBefore;
    anchor.height = this.#deepest - depth;
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return anchor.value;
  }

  #alias(event: JsYaml.AliasEvent, depth: number): Value {
    const offset = event.anchorStart - 1;
    const anchor = this.#anchors.get(this.text.slice(event.anchorStart, event.anchorEnd));
    if (!anchor) this.#invalid(offset, 'this alias names no earlier anchor', "Quote a string that starts with '*'.");
    if (anchor.value === undefined) this.#invalid(offset, 'this alias is inside the value that it names');
    this.#size += anchor.size;
    this.#aliased += anchor.size;
    if (this.#aliased > MAX_ALIASED_VALUES) {
      failInData(this, offset, 'limit', `Aliases expand to more than ${MAX_ALIASED_VALUES} values`);
    }
    this.#reach(depth + anchor.height, offset);
    return anchor.value;
  }

  #reach(depth: number, offset: number): void {
    if (depth > MAX_NESTING) failInData(this, offset, 'limit', NESTED_TOO_DEEPLY);
    this.#deepest = Math.max(this.#deepest, depth);
  }

  #content(event: NodeEvent, depth: number): Value {
    this.#size++;
    const tag = this.#tagOf(event);
    if (tag.startsWith('!ruby/') && !RUBY_TAGS.has(tag)) {
      this.#invalid(event.tagStart, 'this tag asks for a Ruby object', 'Remove the tag, and write plain data.');
    }
    if (event.type === this.#yaml.EVENT_ID.SCALAR) return this.#scalar(event, tag);
    this.#reach(depth + 1, event.start);
    if (event.type === this.#yaml.EVENT_ID.MAPPING) return this.#mapping(depth + 1);
    const items: Value[] = [];
    while (!this.#closes()) items.push(this.#node(depth + 1));
    if (tag !== '!!omap') return items;
    return areHashes(items)
      ? Hash.from(items.flatMap((pair) => pair.entries()))
      : this.#invalid(event.start, 'an ordered map holds something other than pairs');
  }

  #tagOf(event: JsYaml.Event): string {
    if (!('tagStart' in event) || event.tagStart < 0) return '';
    return this.text.slice(event.tagStart, event.tagEnd).replace(/^!<tag:yaml\.org,2002:(.*)>$/, '!!$1');
  }

  #scalar(event: JsYaml.ScalarEvent, tag: string): Value {
    const text = this.#yaml.getScalarValue(this.text, event);
    switch (tag) {
      case '':
        return event.style === this.#yaml.SCALAR_STYLE.PLAIN ? resolvePlain(text) : text;
      case '!!str':
      case '!str':
      case '!ruby/sym':
      case '!ruby/symbol':
        return text;
      case '!!binary':
      case '!binary':
        return this.#binary(text, event.tagStart);
      case '!!float':
      case '!float':
        return this.#float(text, event.tagStart);
      default:
        return resolvePlain(text);
    }
  }

  #binary(base64: string, offset: number): string {
    const bytes = Buffer.from(base64, 'base64');
    const text = bytes.toString();
    return bytes.equals(Buffer.from(text)) ? text : this.#invalid(offset, 'this binary value is not UTF-8 text');
  }

  #float(text: string, offset: number): Float {
    const value = resolvePlain(text);
    if (isNumeric(value)) return new Float(toNumber(value));
    if (/^[-+]?\d+(?:\.\d+)?e[-+]?\d+$/i.test(text)) return new Float(Number(text));
    return this.#invalid(offset, 'this value is tagged as a float, but is not a number');
  }

  /** In Ruby a merge overrides the keys before it, and the first hash of a list wins. */
  #mapping(depth: number): Hash {
    const hash = new Hash();
    while (!this.#closes()) {
      const keyEvent = this.#events[this.#next];
      const key = this.#node(depth);
      const isAlias = this.#events[this.#next].type === this.#yaml.EVENT_ID.ALIAS;
      const value = this.#node(depth);
      if (key === '<<' && this.#tagOf(keyEvent) !== '!!str') {
        const sources = isList(value) && !isAlias ? [...value].reverse() : [value];
        if (areHashes(sources)) {
          for (const source of sources) for (const [name, item] of source.entries()) hash.set(name, item);
          continue;
        }
      }
      hash.set(key, value);
    }
    return hash;
  }

  #invalid(offset: number, problem: string, hint?: string): never {
    return failInData(this, offset, 'invalid-yaml', `Invalid YAML: ${problem}`, hint);
  }
}

function areHashes(values: Value[]): values is Hash[] {
  return values.every((value) => value instanceof Hash);
}
