import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import type { PuppetType } from '../../../types/index.ts';
import { budget } from '../../../values/budget.ts';
import type { Value } from '../../../values/value.ts';

function isLabel(label: string): boolean {
  return /^[a-z\d-]+$/i.test(label) && !label.startsWith('-') && !label.endsWith('-');
}

/** What Stdlib::Fqdn or Stdlib::Dns::Zone matches. */
function isDomainName(text: string): boolean {
  return text === '.' || text.replace(/\.$/, '').split('.').every(isLabel);
}

/** What Stdlib::Email matches, which is HTML's rule. */
function isEmailAddress(text: string): boolean {
  const domain = /^[\w.!#$%&'*+/=?^`{|}~-]+@(.+)$/.exec(text)?.[1] ?? '';
  return domain.split('.').every((label) => label.length < 64 && isLabel(label));
}

function validator(
  name: string,
  what: string,
  sample: string,
  isValid: (text: string) => boolean,
): FunctionDeclaration {
  const body = (call: Call, ...texts: string[]): null => {
    texts.forEach((text, index) => {
      budget.step(text.length);
      if (!isValid(text)) fail('bad-argument', `Argument ${index + 1} of ${call.name}() is not ${what}`);
    });
    return null;
  };
  return {
    name: `stdlib::${name}`,
    aliases: [name],
    summary: `Fails unless every argument is ${what}.`,
    example: [`stdlib::${name}('${sample}')`, 'undef'],
    overloads: [{ parameters: ['String value', 'String ...more'], returns: 'Undef', body }],
  };
}

function validateLegacy(call: Call, type: PuppetType | string, _function: string, value: Value): null {
  deprecation(call, 'validate_legacy()', 'give the parameter a type, or call assert_type()');
  call.callFunction('assert_type', [typeof type === 'string' ? call.parseType(type) : type, value]);
  return null;
}

function deprecation(call: Call, key: string, message: string, followsStrict = true): null {
  const strict = followsStrict ? call.strict : 'warning';
  const text = `${key} is deprecated: ${message}`;
  if (strict === 'error') fail('deprecated', text, "It only warns when the strict setting is 'warning'.");
  if (strict === 'warning') call.warnOnce(text);
  return null;
}

export const VALIDATION_FUNCTIONS: readonly FunctionDeclaration[] = [
  validator('validate_domain_name', 'a domain name', 'www.example.com', isDomainName),
  validator('validate_email_address', 'an email address', 'root@example.com', isEmailAddress),
  {
    name: 'validate_legacy',
    summary:
      'Fails unless a value has a type. It is deprecated, so strict settings refuse it; the example replaces it.',
    example: ["assert_type(String, 'a')", "'a'"],
    overloads: [
      {
        parameters: ['Variant[Type, String] type', 'String function', 'Any value', 'Any ...ignored'],
        returns: 'Undef',
        body: validateLegacy,
      },
    ],
  },
  {
    name: 'deprecation',
    summary:
      'Reports a deprecation: it fails, warns or does nothing, as `strict` says. If the third argument is false, it ' +
      'warns.',
    example: ["deprecation('port', 'Set listen instead.', false)", 'undef'],
    overloads: [
      {
        parameters: ['String key', 'String message', 'Boolean use_strict_setting?'],
        returns: 'Undef',
        body: deprecation,
      },
    ],
  },
];
