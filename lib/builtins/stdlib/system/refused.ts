import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { type Refusal, refusedFunction } from '../../refusal.ts';

const CHECKED_BY_TYPE = ["assert_type(Pattern[/^\\w+=/], 'port=80')", "'port=80'"] as const;

const REFUSALS: readonly Refusal[] = [
  {
    name: 'glob',
    reason: "a render never lists the machine's files",
    instead: 'Pass the paths as a value, or look for a file of a module with find_file().',
    example: ["inline_epp('<%= $paths.join(\" \") %>', {'paths' => ['a.conf', 'b.conf']})", "'a.conf b.conf'"],
  },
  {
    name: 'validate_cmd',
    reason: 'a render never runs a program',
    instead: "Run the program on the output, as a file resource's validate_cmd attribute does, or use assert_type().",
    example: CHECKED_BY_TYPE,
  },
  {
    name: 'validate_augeas',
    reason: 'it needs Augeas and its lenses',
    instead: 'Check the output with augtool, or use assert_type().',
    example: CHECKED_BY_TYPE,
  },
  {
    name: 'validate_x509_rsa_key_pair',
    reason: 'a render does not check certificates',
    instead: 'Check the pair with openssl before you pass it.',
    example: ["'-----BEGIN CERTIFICATE-----' =~ /BEGIN CERTIFICATE/", 'true'],
  },
  {
    name: 'str2saltedsha512',
    reason: 'its salt is random, so no two renders would agree',
    instead: 'Call str2saltedpbkdf2() or pw_hash() with a salt of your own.',
    example: ["pw_hash('a', 'sha-512', 'a')[0, 13]", "'$6$a$29zu4hMj'"],
  },
  {
    name: 'pry',
    reason: "it opens Ruby's debugger",
    instead: 'Log the value with notice().',
    example: ["notice($facts['os'])", 'undef'],
  },
];

export const REFUSED_FUNCTIONS: readonly FunctionDeclaration[] = REFUSALS.map(refusedFunction);
