import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { Machine, type Step, UNSET, widthAt } from './machine.ts';
import { parsePattern } from './parser.ts';
import type { Match } from './program.ts';
import type { GroupReference, Node, Repetition, Tree } from './tree.ts';

const DONE: Step = () => true;
/** Each level of a recursive `\g<…>` is compiled when a match first reaches it. */
const MOST_CALLS = 10_000;

/**
 * Matches by Ruby's rules, for the patterns that JavaScript's engine lacks or would match differently.
 * Group `n` runs from register `2n` to register `2n + 1`; the registers after those are scratch space.
 */
export class Matcher {
  readonly #tree: Tree;
  readonly #first: Step;
  #registers: number;
  #calls = 0;

  constructor(source: string) {
    this.#tree = parsePattern(source);
    this.#registers = 2 * this.#tree.groups.length;
    this.#first = this.#compile(this.#tree.groups[0], DONE);
  }

  search(text: string, from: number): Match | null {
    const machine = new Machine(text, from);
    for (let start = from; start <= text.length; start += widthAt(text, start)) {
      if (!machine.run(this.#first, start)) continue;
      const index = Math.min(machine.get(0) === UNSET ? start : machine.get(0), machine.at);
      const inner = this.#tree.groups.slice(1).map((_, before) => captured(machine, before + 1));
      const texts: [string, ...(string | undefined)[]] = [text.slice(index, machine.at), ...inner];
      return Object.assign(texts, { index, input: text, groups: this.#named(texts) });
    }
    return null;
  }

  #named(texts: readonly (string | undefined)[]): Match['groups'] {
    if (this.#tree.names.size === 0) return undefined;
    const named = Object.create(null);
    for (const [name, numbers] of this.#tree.names) {
      named[name] = numbers.map((number) => texts[number]).findLast((text) => text !== undefined);
    }
    return named;
  }

  #numbers(group: GroupReference): readonly number[] {
    return typeof group === 'number' ? [group] : (this.#tree.names.get(group) ?? []);
  }

  #compile(node: Node, next: Step): Step {
    switch (node.kind) {
      case 'leaf': {
        const { leaf } = node;
        return (machine) => {
          machine.at = leaf(machine.text, machine.at);
          return machine.at >= 0 && next;
        };
      }
      case 'sequence':
        return node.parts.reduceRight((rest: Step, part) => this.#compile(part, rest), next);
      case 'choice':
        return node.parts.map((part) => this.#compile(part, next)).reduceRight((rest, step) => either(step, rest));
      case 'group':
        return this.#group(node.number, node.body, next);
      case 'repetition':
        return this.#repetition(node, next);
      case 'atomic': {
        const body = this.#compile(node.body, DONE);
        return (machine) => machine.run(body, machine.at) && next;
      }
      case 'look': {
        const body = this.#compile(node.body, DONE);
        return (machine) => {
          const { at } = machine;
          const found = machine.run(body, at);
          machine.at = at;
          return found !== node.negated && next;
        };
      }
      case 'rewind':
        return (machine) => {
          budget.step(node.characters);
          for (let left = node.characters; left > 0; left--) machine.at -= widthAt(machine.text, machine.at - 2);
          return machine.at >= 0 && next;
        };
      case 'absence':
        return this.#absence(node.body, next);
      case 'backreference':
        return backreference(this.#numbers(node.group), node.ignoreCase, next);
      case 'call':
        return this.#call(this.#tree.groups[this.#numbers(node.group)[0]], next);
      case 'condition': {
        const [yes, no] = [this.#compile(node.yes, next), this.#compile(node.no, next)];
        const numbers = this.#numbers(node.group);
        return (machine) => (numbers.some((number) => machine.get(2 * number + 1) !== UNSET) ? yes : no);
      }
      case 'keep':
        return (machine) => {
          machine.set(0, machine.at);
          return next;
        };
      case 'search-start':
        return (machine) => machine.at === machine.searchStart && next;
    }
  }

  #group(number: number, body: Node, next: Step): Step {
    const start = this.#registers++;
    const inner = this.#compile(body, (machine) => {
      machine.set(2 * number, machine.get(start));
      machine.set(2 * number + 1, machine.at);
      return next;
    });
    return (machine) => {
      machine.set(start, machine.at);
      return inner;
    };
  }

  #repetition({ body, least, most, lazy }: Repetition, next: Step): Step {
    const turns = this.#registers++;
    const turnStart = this.#registers++;
    const counted = least > 0 || Number.isFinite(most);
    const inner = this.#compile(body, (machine) => {
      // Unlike JavaScript, Ruby keeps a turn that matched nothing, and then leaves the loop.
      const empty = machine.at === machine.get(turnStart);
      return empty && !Number.isFinite(most) && (!counted || machine.get(turns) > least) ? next : decide;
    });
    const turn: Step = (machine) => {
      if (counted) machine.set(turns, machine.get(turns) + 1);
      machine.set(turnStart, machine.at);
      return inner;
    };
    const optional = lazy ? either(next, turn) : either(turn, next);
    const decide: Step = (machine) => {
      const taken = machine.get(turns);
      if (taken < least) return turn;
      return taken < most ? optional : next;
    };
    return (machine) => {
      machine.set(turns, 0);
      return decide;
    };
  }

  /** Any text from here, longest first, that has no match of `body` inside it. */
  #absence(body: Node, next: Step): Step {
    let limit = 0;
    const everyMatch = this.#compile(body, (machine) => {
      limit = Math.min(limit, machine.at - 1);
      return false;
    });
    return (machine) => {
      const { text, at } = machine;
      limit = text.length;
      for (let start = at; start <= limit; start += widthAt(text, start)) machine.run(everyMatch, start);
      for (let end = at; end <= limit; end += widthAt(text, end)) machine.offer(next, end);
      return false;
    };
  }

  #call(group: Node, next: Step): Step {
    let compiled: Step | undefined;
    return () => {
      if (!compiled && ++this.#calls > MOST_CALLS) fail('limit', 'A regular expression calls its groups too deeply');
      compiled ??= this.#compile(group, next);
      return compiled;
    };
  }
}

function either(first: Step, second: Step): Step {
  return (machine) => {
    machine.offer(second);
    return first;
  };
}

function captured(machine: Machine, number: number): string | undefined {
  const end = machine.get(2 * number + 1);
  return end === UNSET ? undefined : machine.text.slice(machine.get(2 * number), end);
}

function backreference(numbers: readonly number[], ignoreCase: boolean, next: Step): Step {
  const fold = (text: string): string => (ignoreCase ? text.toLowerCase() : text);
  return (machine) => {
    for (const number of numbers.toReversed()) {
      const wanted = captured(machine, number);
      if (wanted === undefined) continue;
      budget.step(wanted.length >> 4);
      if (fold(machine.text.slice(machine.at, machine.at + wanted.length)) !== fold(wanted)) continue;
      machine.at += wanted.length;
      return next;
    }
    return false;
  };
}
