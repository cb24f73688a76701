import type { Access, Assignment, Binary, Body, HashLiteral, Node, Parameter, Variable } from '../../syntax/ast.ts';
import { ArrayType, HashType, inferType, type PuppetType, StructType, TupleType, TypeType } from '../../types/index.ts';
import { ANY, UNDEF } from '../../types/plain.ts';
import { BOOLEAN, FLOAT, INTEGER, REGEXP, STRING } from '../../types/scalars.ts';
import type { Analysis } from '../rule.ts';
import { passedToLambda, resultOf } from './call-types.ts';
import { asCall, literalText, partsOf } from './calls-and-literals.ts';
import { splitQualified, variablesOfClass } from './class-variables.ts';
import { accessed, valuesOf } from './element-types.ts';
import { factTypeOf } from './facts.ts';
import { narrowed } from './narrowing.ts';
import type { Scopes } from './scopes.ts';
import { membersOf, mustBe, unionOf } from './type-kinds.ts';

type Inferred = PuppetType | undefined;

const DEFINED_LITERALS = ['array', 'hash', 'string', 'integer', 'float'];
const ARITHMETIC = ['+', '-', '*', '/', '%', '<<', '>>'];

/** The rules for the type of each kind of expression. The types of its parts come from `analysis`, which keeps them. */
export class Inference {
  readonly #analysis: Analysis;
  readonly #scopes: Scopes;

  constructor(analysis: Analysis, scopes: Scopes) {
    this.#analysis = analysis;
    this.#scopes = scopes;
  }

  of(node: Node): Inferred {
    const analysis = this.#analysis;
    switch (node.kind) {
      case 'undef':
        return UNDEF;
      case 'boolean':
      case 'integer':
      case 'string':
        return inferType(node.value);
      case 'float':
        return FLOAT;
      case 'name':
      case 'interpolation':
      case 'heredoc':
        return STRING;
      case 'regexp':
        return REGEXP;
      case 'not':
        return BOOLEAN;
      case 'type-name':
        return new TypeType();
      case 'negate':
        return [INTEGER, FLOAT].find((type) => mustBe(analysis.typeOf(node.operand), type.name));
      case 'parenthesized':
      case 'embedded':
        return analysis.typeOf(node.expression);
      case 'assignment':
        return analysis.typeOf(node.value);
      case 'array':
        if (node.elements.length === 0 || node.elements.some(({ kind }) => kind === 'splat')) return new ArrayType();
        return new TupleType(node.elements.map((element) => this.#element(element)));
      case 'hash':
        return this.#hash(node);
      case 'binary':
        return this.#binary(node);
      case 'variable':
        return narrowed(analysis, node, this.#variable(node));
      case 'access':
        return narrowed(analysis, node, this.#access(node));
      case 'call':
      case 'method-call':
        return factTypeOf(analysis, node) ?? resultOf(analysis, partsOf(node));
      case 'if':
      case 'unless':
        return this.#either([node.body, node.otherwise ?? []]);
      case 'case':
        return this.#either(node.options.map(({ body }) => body));
      case 'selector':
        return this.#either(node.options.map(({ value }) => [value]));
      default:
        return undefined;
    }
  }

  #either(bodies: readonly Body[]): Inferred {
    const results = bodies.map((body) => body.at(-1)).filter((last) => asCall(last)?.name !== 'fail');
    return unionOf(results.map((last) => (last ? this.#analysis.typeOf(last) : UNDEF)));
  }

  /** Only a collection that is written out in place keeps its detail, so that no type outgrows the source. */
  #element(node: Node): PuppetType {
    const type = this.#analysis.typeOf(node);
    if (!type || node.kind === 'array' || node.kind === 'hash') return type ?? ANY;
    const members = membersOf(type).map((member) => {
      if (member instanceof TupleType) return new ArrayType();
      return member instanceof StructType ? new HashType() : member;
    });
    return unionOf(members) ?? ANY;
  }

  #hash({ entries }: HashLiteral): Inferred {
    const members = entries.flatMap(({ key, value }) => {
      const name = literalText(key);
      return name ? [{ name, type: this.#element(value), optional: false }] : [];
    });
    return members.length > 0 && members.length === entries.length ? new StructType(members) : new HashType();
  }

  #binary({ operator, left, right }: Binary): Inferred {
    if (!ARITHMETIC.includes(operator)) return BOOLEAN;
    const [first, second] = [left, right].map((side) => this.#analysis.typeOf(side));
    if (mustBe(first, 'Array')) return new ArrayType();
    if (mustBe(first, 'Hash')) return new HashType();
    if (mustBe(first, 'Integer') && mustBe(second, 'Integer')) return INTEGER;
    return mustBe(first, 'Integer', 'Float') ? unionOf([INTEGER, FLOAT]) : undefined;
  }

  #variable(variable: Variable): Inferred {
    const analysis = this.#analysis;
    const binding = analysis.bindingOf(variable);
    if (!binding) {
      const qualified = splitQualified(variable.name);
      if (!qualified) return /^\d+$/.test(variable.name) ? STRING : factTypeOf(analysis, variable);
      const { variables } = variablesOfClass(analysis.modules, qualified.owner);
      return this.#ofClass(variables.get(qualified.member));
    }
    const { parameter, lambda } = binding;
    if (!parameter) {
      const assignments = this.#scopes.assignmentsOf(variable) ?? [];
      return unionOf(assignments.map((each) => this.#assigned(each)));
    }
    if (parameter.capturesRest) return new ArrayType();
    if (parameter.type) return lambda ? analysis.typeNamedBy(parameter.type) : this.#named(parameter);
    const call = lambda && asCall(analysis.parentOf(lambda));
    return call && passedToLambda(analysis, call, lambda.parameters.indexOf(parameter));
  }

  /** In `[$a, $b] = $list`, each is known only where the list has nothing but Strings. */
  #assigned(assignment: Assignment): Inferred {
    const { target } = assignment;
    const type = this.#analysis.typeOf(assignment);
    if (target.kind === 'variable') return type;
    const isFlat = target.kind === 'array' && target.elements.every(({ kind }) => kind === 'variable');
    return isFlat && mustBe(type, 'Array') && mustBe(valuesOf(type), 'String') ? STRING : undefined;
  }

  /** A template's parameter takes its default in place of undef. */
  #named(parameter: Parameter): Inferred {
    const declared = this.#analysis.typeNamedBy(parameter.type);
    const fallback = parameter.default && this.#analysis.typeOf(parameter.default);
    if (!declared?.isInstance(null) || !fallback || fallback.isInstance(null)) return declared;
    return unionOf(membersOf(declared).filter((member) => member !== UNDEF));
  }

  /** So does a class's. Its default is in another source, so only a literal says anything. */
  #ofClass(parameter: Parameter | undefined): Inferred {
    const declared = this.#analysis.typeNamedBy(parameter?.type);
    if (!declared?.isInstance(null) || !DEFINED_LITERALS.includes(parameter?.default?.kind ?? '')) return declared;
    return unionOf(membersOf(declared).filter((member) => member !== UNDEF));
  }

  #access(node: Access): Inferred {
    if (node.target.kind === 'type-name') return undefined;
    const inside = node.keys.length === 1 ? accessed(this.#analysis.typeOf(node.target), node.keys[0]) : undefined;
    return factTypeOf(this.#analysis, node) ?? inside;
  }
}
