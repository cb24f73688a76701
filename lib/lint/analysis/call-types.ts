import { BuiltinFunction } from '../../runtime/builtin-function.ts';
import { declaredType, type Signature } from '../../runtime/signature.ts';
import type { Lambda } from '../../syntax/ast.ts';
import { ArrayType, type PuppetType, SensitiveType } from '../../types/index.ts';
import { ANY } from '../../types/plain.ts';
import { STRING } from '../../types/scalars.ts';
import type { Analysis } from '../rule.ts';
import type { CallParts } from './calls-and-literals.ts';
import { entriesOf, keysOf, valuesOf } from './element-types.ts';
import { areDisjoint, kindsOf, membersOf, mustBe, unionOf } from './type-kinds.ts';

type Inferred = PuppetType | undefined;

const PAIRWISE = ['each', 'map', 'filter', 'any', 'all', 'index'];

/** Whether a lambda can be called with this many arguments. */
export function lambdaShape({ parameters }: Pick<Lambda, 'parameters'>): {
  minimum: number;
  maximum: number;
  accepts(count: number): boolean;
} {
  const minimum = parameters.filter((each) => !each.default && !each.capturesRest).length;
  const maximum = parameters.at(-1)?.capturesRest ? Number.POSITIVE_INFINITY : parameters.length;
  return { minimum, maximum, accepts: (count) => count >= minimum && count <= maximum };
}

/** The index of the first argument that can't have the type that the signature wants, or -1. */
export function firstMismatch(analysis: Analysis, signature: Signature, { args }: CallParts): number {
  return args.findIndex((arg, index) => {
    const type = analysis.typeOf(arg);
    return type !== undefined && areDisjoint(type, signature.parameterAt(index).type);
  });
}

/** The signatures that may accept a call. */
export function fittingSignatures(analysis: Analysis, callee: BuiltinFunction, call: CallParts): Signature[] {
  const lambda = call.lambda && lambdaShape(call.lambda);
  return callee.signatures.filter(
    (signature) =>
      signature.takes(call.args.length) &&
      signature.takesLambda(lambda) &&
      (callee.declaration.legacyArguments || firstMismatch(analysis, signature, call) < 0),
  );
}

export function resultOf(analysis: Analysis, call: CallParts): Inferred {
  const callee = analysis.modules.function(call.name).found;
  if (!(callee instanceof BuiltinFunction)) return analysis.typeNamedBy(callee?.returnType);
  if (call.args.some(({ kind }) => kind === 'splat')) return undefined;
  const particular = call.args.length > 0 ? fromArguments(analysis, call) : undefined;
  if (particular) return particular;
  const declared = unionOf(
    fittingSignatures(analysis, callee, call).map((each) => declaredType(each.overload.returns)),
  );
  // A result that depends on the arguments is declared as all that it can ever be, most of which it can't be here.
  const kinds = [...kindsOf(declared)].filter((kind) => kind !== 'Undef');
  // Undef alone is also declared by the functions that eppic refuses, whose results in Puppet are anything.
  return kinds.length === 1 || (kinds.length === 2 && mustBe(declared, 'Integer', 'Float')) ? declared : undefined;
}

function fromArguments(analysis: Analysis, { name, args, lambda }: CallParts): Inferred {
  const first = analysis.typeOf(args[0]);
  switch (name) {
    case 'new':
      return analysis.typeNamedBy(args[0]);
    case 'assert_type':
      return lambda ? undefined : analysis.typeNamedBy(args[0]);
    case 'lookup':
      return lambda ? undefined : analysis.typeNamedBy(args[1]);
    case 'unwrap':
      if (lambda || !first) return undefined;
      return unionOf(membersOf(first).map((member) => (member instanceof SensitiveType ? member.type : member)));
    case 'split':
      return new ArrayType(STRING);
    case 'match':
      return mustBe(first, 'String') ? new ArrayType(STRING) : undefined;
    case 'regsubst':
    case 'strip':
    case 'lstrip':
    case 'rstrip':
    case 'chomp':
    case 'downcase':
    case 'upcase':
      return mustBe(first, 'String') ? STRING : undefined;
    case 'keys':
      return new ArrayType(keysOf(first));
    case 'values':
      return new ArrayType(valuesOf(first));
    case 'map':
      return new ArrayType(lambda?.body.length ? analysis.typeOf(lambda.body[lambda.body.length - 1]) : ANY);
    case 'filter':
      return mustBe(first, 'Hash') ? first : mustBe(first, 'Array') ? new ArrayType() : undefined;
    case 'sort':
    case 'unique':
    case 'reverse':
      if (mustBe(first, 'Array', 'Undef')) return new ArrayType(entriesOf(first));
      return mustBe(first, 'String') ? STRING : undefined;
    default:
      return undefined;
  }
}

/** What a call passes to the parameter of its lambda at `index`. */
export function passedToLambda(analysis: Analysis, { name, args, lambda }: CallParts, index: number): Inferred {
  const count = lambda?.parameters.length;
  if (name === 'with')
    return args.some(({ kind }) => kind === 'splat') ? undefined : args[index] && analysis.typeOf(args[index]);
  const first = args[0] && analysis.typeOf(args[0]);
  if (name === 'reduce') return index === 1 ? entriesOf(first) : undefined;
  if (!PAIRWISE.includes(name)) return undefined;
  if (count === 1) return name === 'index' ? valuesOf(first) : entriesOf(first);
  return index === 0 ? keysOf(first) : valuesOf(first);
}
