import { BuiltinFunction } from '../../../runtime/builtin-function.ts';
import { literalText, partsOf } from '../../analysis/calls-and-literals.ts';
import type { Rule } from '../../rule.ts';
import { isAskedAbout } from '../names/defined-guards.ts';

const STRICT = 'fails under the strict mode of Puppet 8';

/** `cause` finds what fails in the function's Ruby, which a version of the site's own may be free of. */
const FAILING = new Map(
  Object.entries({
    uriescape: {
      cause: /^[^#\n]*URI\.(escape|encode)\b/m,
      fault: 'fails on Puppet 8',
      hint: 'Escape the characters that matter with regsubst(), or use a function of your own.',
    },
    parsepson: { cause: /^[^#\n]*PSON\.load/m, fault: 'parses nothing on Puppet 8', hint: 'Use parsejson().' },
    validate_legacy: {
      cause: /call_function\('deprecation', 'validate_legacy'/,
      fault: STRICT,
      hint: 'Declare a type, or use assert_type().',
    },
    deprecation: { cause: /\[:strict\]/, fault: STRICT, hint: 'Pass false as its third argument, or use warning().' },
  }),
);

export const failsOnPuppet8: Rule = {
  code: 'fails-on-puppet-8',
  severity: 'warning',
  summary:
    'The template calls a function that stdlib 9 still has, but that fails on Puppet 8 with its default settings. ' +
    'These are `uriescape`, `parsepson`, `validate_legacy`, and `deprecation` unless its third argument is false. ' +
    'Functions that stdlib 9 removed, such as `is_array` and `has_key`, are reported as `unknown-function`.',
  wrong: "<%- | String $limits | -%>\nsoft <%= parsepson($limits)['soft'] %>\n",
  right: "<%- | String $limits | -%>\nsoft <%= parsejson($limits)['soft'] %>\n",
  check(context) {
    for (const node of context.nodes('call', 'method-call')) {
      const call = partsOf(node);
      const [name = '', args] =
        call.name === 'call' ? [literalText(call.args[0]), call.args.slice(1)] : [call.name, call.args];
      const failure = FAILING.get(name);
      if (!failure || isAskedAbout(context, node, name)) continue;
      const strict = args.at(2);
      if (name === 'deprecation' && strict && !(strict.kind === 'boolean' && strict.value)) continue;
      const ruby = context.modules.rubyOf(name);
      const fails = ruby ? failure.cause.test(ruby) : context.modules.function(name).found instanceof BuiltinFunction;
      if (fails) context.report(node.callee, `${name}() ${failure.fault}`, failure.hint);
    }
  },
};
