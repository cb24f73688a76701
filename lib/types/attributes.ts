// Types whose parameters are conditions on the attributes of their values.
import { fail } from '../syntax/diagnostic.ts';
import { equals } from '../values/equality.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import { isInteger } from '../values/numbers.ts';
import { quoteString } from '../values/quote.ts';
import { Regexp } from '../values/regexp/regexp.ts';
import { DEFAULT, RichValue } from '../values/rich.ts';
import { joinTexts } from '../values/text.ts';
import { Uri } from '../values/uri.ts';
import { URI_PARTS } from '../values/uri-syntax.ts';
import type { List, Value } from '../values/value.ts';
import { type Expansion, isAssignable, PuppetType, printParameter } from './type.ts';

function meets(value: Value, condition: Value): boolean {
  if (condition instanceof PuppetType) return condition.isInstance(value);
  if (condition instanceof Regexp) return typeof value === 'string' && condition.test(value);
  return condition === DEFAULT || equals(value, condition);
}

function implies(narrow: Value | undefined, wide: Value): boolean {
  if (wide === DEFAULT) return true;
  if (narrow instanceof PuppetType) return wide instanceof PuppetType && isAssignable(wide, narrow);
  return narrow !== undefined && (equals(narrow, wide) || meets(narrow, wide));
}

function isTextCondition(value: Value): boolean {
  return value === null || typeof value === 'string' || value instanceof Regexp || value instanceof PuppetType;
}

abstract class AttributeType extends PuppetType {
  /** By the name of the attribute. */
  readonly conditions: Hash;

  constructor(conditions: Hash = EMPTY_HASH) {
    super();
    this.conditions = conditions;
  }

  isInstance(value: Value): boolean {
    if (!(value instanceof RichValue) || value.typeName !== this.name) return false;
    return this.conditions.entries().every(([name, wanted]) => meets(value.attribute?.(String(name)) ?? null, wanted));
  }

  covers(other: PuppetType): boolean {
    if (!(other instanceof AttributeType) || other.name !== this.name) return false;
    return this.conditions.entries().every(([name, wanted]) => implies(other.conditions.get(name), wanted));
  }

  override generalize(): PuppetType {
    return Reflect.construct(this.constructor, []);
  }
}

export class UriType extends AttributeType {
  readonly name = 'URI';

  override withParameters(parameters: List): PuppetType {
    const [given] = parameters;
    if (parameters.length === 1 && typeof given === 'string' && given !== '') return this.narrowedTo(Uri.parse(given));
    if (parameters.length === 1 && given instanceof Hash && given.entries().every(isUriCondition)) {
      return new UriType(given);
    }
    return fail('bad-type-parameter', `URI[] needs a String, or a Hash of conditions on ${URI_PARTS.join(', ')}`);
  }

  override narrowedTo(uri: Uri): PuppetType {
    const conditions = new Hash();
    for (const name of URI_PARTS) {
      const part = name === 'port' && /^https?$/.test(uri.parts.scheme ?? '') ? uri.parts.port : uri.attribute(name);
      if (part === undefined || part === null || (part === '' && name !== 'query' && name !== 'fragment')) continue;
      conditions.set(name, name === 'host' ? String(part).toLowerCase() : String(part));
    }
    return new UriType(conditions);
  }

  override print(expansion?: Expansion): string {
    if (this.conditions.size === 0) return this.name;
    const entryText = ([name, wanted]: List) => `${quoteString(String(name))} => ${printParameter(wanted, expansion)}`;
    return `URI[{${joinTexts(this.conditions.entries(), entryText, ', ')}}]`;
  }
}

function isUriCondition([name, wanted]: List): boolean {
  if (name === 'port') return (isInteger(wanted) && wanted >= 0) || wanted instanceof PuppetType;
  return URI_PARTS.some((part) => part === name) && isTextCondition(wanted);
}

/** Puppet spells out an Object type that stands alone, and gives only its name inside another type. */
export class DeferredType extends AttributeType {
  readonly name = 'Deferred';

  override toText(): string {
    return (
      "Object[{name => 'Deferred', attributes => {'name' => Pattern[/\\A[$]?[a-z][a-z0-9_]*(?:::[a-z][a-z0-9_]*)*\\z/], " +
      "'arguments' => {type => Optional[Array], value => undef}}}]"
    );
  }
}

const ERROR_PARAMETERS = ['kind', 'issue_code'];

export class ErrorType extends AttributeType {
  readonly name = 'Error';

  override withParameters(parameters: List): PuppetType {
    const stated = parameters.filter((each) => each !== DEFAULT);
    if (parameters.length > 2 || stated.length === 0 || !stated.every(isTextCondition)) {
      fail('bad-type-parameter', 'Error[] takes a kind and an issue code, each a String, a Regexp, a type or default');
    }
    return new ErrorType(Hash.from(parameters.map((each, index) => [ERROR_PARAMETERS[index], each])));
  }

  override narrowedTo(error: RichValue): PuppetType {
    return new ErrorType(Hash.from(ERROR_PARAMETERS.map((name) => [name, error.attribute?.(name) ?? null])));
  }

  override parameters(): List {
    return this.conditions.values();
  }

  override toText(): string {
    if (this.conditions.size > 0) return this.print();
    const condition = 'Variant[String, Regexp, Type[Enum], Type[Pattern], Type[NotUndef], Type[Undef]]';
    const optional = (type: string) => `{type => Optional[${type}], value => undef}`;
    return (
      `Object[{name => 'Error', type_parameters => {'kind' => ${condition}, 'issue_code' => ${condition}}, ` +
      `attributes => {'msg' => String[1], 'kind' => ${optional('String[1]')}, ` +
      `'details' => ${optional('Hash[String[1], Data]')}, 'issue_code' => ${optional('String[1]')}}, ` +
      "functions => {'message' => Callable[[0, 0], String[1]]}}]"
    );
  }
}
