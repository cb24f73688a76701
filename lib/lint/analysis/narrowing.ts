import type { Binary, Node } from '../../syntax/ast.ts';
import { withoutParentheses } from '../../syntax/walk.ts';
import { BooleanType, isAssignable, type PuppetType } from '../../types/index.ts';
import { ANY, UNDEF } from '../../types/plain.ts';
import { STRING } from '../../types/scalars.ts';
import { variantOf } from '../../types/unions.ts';
import { budget } from '../../values/budget.ts';
import type { Analysis } from '../rule.ts';
import { asCall, literalText } from './calls-and-literals.ts';
import { isSameValue } from './origins.ts';
import type { Guard } from './scopes.ts';
import { areDisjoint, kindOf, membersOf, mustBe, unionOf } from './type-kinds.ts';

type Members = readonly PuppetType[];

const UNKNOWN: Members = [ANY];
const TRUE = new BooleanType(true);
const FALSE = new BooleanType(false);

/** How far a test that was kept in a variable is followed into others. */
const DEEPEST_NAMED_TEST = 3;

/** Functions that tell of a value's type in ways that aren't followed, so that nothing more is claimed of it. */
const ASKS_TYPE = /^(is_\w+|type|type_of|type3x)$/;

/** What is left of the type of a variable, or of an access into one, once the tests around it have been decided. */
export function narrowed(analysis: Analysis, subject: Node, type: PuppetType | undefined): PuppetType | undefined {
  const narrowing = new Narrowing(analysis, subject);
  const all = type ? membersOf(type) : UNKNOWN;
  const left = analysis.guardsOf(subject).reduce((members, guard) => narrowing.by(guard, members), all);
  return left.length === all.length && left.every((member, index) => member === all[index]) ? type : unionOf(left);
}

function within(members: Members, type: PuppetType, holds: boolean): Members {
  const options = membersOf(type);
  // The members of `NotUndef` are `Any`, which would let undef back in.
  if (members.includes(UNDEF) && !type.isInstance(null)) {
    const rest = within(
      members.filter((member) => member !== UNDEF),
      type,
      holds,
    );
    return holds ? rest : [UNDEF, ...rest];
  }
  if (!holds) {
    const union = variantOf(options);
    return members.filter((member) => !isAssignable(union, member));
  }
  return members.flatMap((member) =>
    options
      .filter((option) => !areDisjoint(member, option))
      .map((option) => (kindOf(member) !== 'Any' && isAssignable(option, member) ? member : option)),
  );
}

function byTruth(members: Members, holds: boolean): Members {
  return members.flatMap((member) => {
    const kind = kindOf(member);
    if (kind === 'Boolean') return member.isInstance(holds) ? [holds ? TRUE : FALSE] : [];
    return kind === 'Any' || (kind !== 'Undef') === holds ? [member] : [];
  });
}

class Narrowing {
  readonly #analysis: Analysis;
  readonly #subject: Node;
  #depth = 0;

  constructor(analysis: Analysis, subject: Node) {
    this.#analysis = analysis;
    this.#subject = subject;
  }

  by({ test, matches, holds }: Guard, members: Members): Members {
    if (!matches) return this.#test(test, holds, members);
    const option = (match: Node, given: Members): Members => {
      if (this.#is(test)) return this.#matching(match, holds, given);
      if (test.kind === 'boolean' && test.value) return this.#test(match, holds, given);
      if (match.kind === 'boolean' && (holds || mustBe(this.#analysis.typeOf(test), 'Boolean'))) {
        return this.#test(test, match.value === holds, given);
      }
      return this.#asksType(test) ? UNKNOWN : given;
    };
    if (holds) return [...new Set(matches.flatMap((match) => option(match, members)))];
    return matches.reduce((left, match) => option(match, left), members);
  }

  #test(written: Node, holds: boolean, members: Members): Members {
    budget.step();
    const test = withoutParentheses(written);
    if (this.#is(test)) return byTruth(members, holds);
    if (test.kind === 'not') return this.#test(test.operand, !holds, members);
    if (test.kind === 'binary') return this.#binary(test, holds, members);
    if (test.kind === 'variable') {
      const assignments = this.#analysis.bindingOf(test)?.assignments ?? [];
      const named = assignments.length === 1 && assignments[0].end <= test.start;
      if (!named || this.#depth === DEEPEST_NAMED_TEST) return members;
      this.#depth++;
      const left = this.#test(assignments[0].value, holds, members);
      this.#depth--;
      return left;
    }
    const call = asCall(test);
    if (call?.name === 'is_a' && call.args.length === 2 && this.#is(call.args[0])) {
      return this.#matching(call.args[1], holds, members);
    }
    if (call?.name === 'empty' && this.#is(call.args[0])) return holds ? members : within(members, UNDEF, false);
    return this.#asksType(test) ? UNKNOWN : members;
  }

  #binary({ operator, left, right }: Binary, holds: boolean, members: Members): Members {
    if (operator === 'and' || operator === 'or') {
      if (holds === (operator === 'and')) return this.#test(right, holds, this.#test(left, holds, members));
      const second = this.#test(right, holds, this.#test(left, !holds, members));
      return [...new Set([...this.#test(left, holds, members), ...second])];
    }
    if ((operator === '=~' || operator === '!~') && this.#is(left)) {
      return this.#matching(right, holds === (operator === '=~'), members);
    }
    if ((operator === '==' || operator === '!=') && (this.#is(left) || this.#is(right))) {
      return this.#equalling(this.#is(left) ? right : left, holds === (operator === '=='), members);
    }
    if ((operator === '==' || operator === '!=') && right.kind === 'boolean') {
      const isTest = mustBe(this.#analysis.typeOf(left), 'Boolean');
      if (isTest) return this.#test(left, holds === ((operator === '==') === right.value), members);
    }
    if (operator === 'in' && this.#is(left) && right.kind === 'array') {
      return this.by({ test: left, matches: right.elements, holds }, members);
    }
    return this.#asksType(left) || this.#asksType(right) ? UNKNOWN : members;
  }

  #matching(match: Node, holds: boolean, members: Members): Members {
    if (match.kind === 'regexp') return holds ? within(members, STRING, true) : members;
    if (match.kind !== 'type-name' && match.kind !== 'access' && match.kind !== 'variable') {
      return this.#equalling(match, holds, members);
    }
    const type = this.#analysis.typeNamedBy(match);
    return type ? within(members, type, holds) : UNKNOWN;
  }

  #equalling(other: Node, holds: boolean, members: Members): Members {
    if (other.kind === 'undef') return within(members, UNDEF, holds);
    if (other.kind === 'boolean') {
      const [same, opposite] = other.value ? [TRUE, FALSE] : [FALSE, TRUE];
      if (holds) return within(members, same, true);
      return within(members, same, false).map((member) => (kindOf(member) === 'Boolean' ? opposite : member));
    }
    return holds && literalText(other) !== undefined ? within(members, STRING, true) : members;
  }

  #asksType(node: Node): boolean {
    const call = asCall(withoutParentheses(node));
    return call?.args.some((arg) => (ASKS_TYPE.test(call.name) && this.#is(arg)) || this.#asksType(arg)) ?? false;
  }

  #is(node: Node | undefined): boolean {
    return node !== undefined && isSameValue(this.#analysis, node, this.#subject);
  }
}
