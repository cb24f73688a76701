import type { Source } from './source.ts';

/** UTF-16 offsets into the source. A message about a node points at `at`: an operator, say, or else its start. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly at: number;
}

type Shape<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export type UndefLiteral = Shape<'undef'>;
export type DefaultLiteral = Shape<'default'>;
export type BooleanLiteral = Shape<'boolean', { value: boolean }>;
/** A `bigint` only beyond the safe range. */
export type IntegerLiteral = Shape<'integer', { value: number | bigint; radix: 8 | 10 | 16 }>;
export type FloatLiteral = Shape<'float', { value: number }>;
export type StringLiteral = Shape<'string', { value: string }>;
/** `pattern` is Ruby's `Regexp#source`. */
export type RegexpLiteral = Shape<'regexp', { pattern: string }>;
/** A bare word, such as `present` or `a::b`. */
export type Name = Shape<'name', { name: string }>;
export type ReservedWord = Shape<'reserved', { word: string }>;
/** A capitalised word, as written: `Stdlib::Port`. */
export type TypeName = Shape<'type-name', { name: string }>;
/** `name` has no `$`, and keeps a leading `::`. Match variables have digits for a name. */
export type Variable = Shape<'variable', { name: string }>;
/** One `$x` or `${…}` in a string. */
export type Embedded = Shape<'embedded', { expression: Node }>;
export type Interpolation = Shape<'interpolation', { parts: readonly (StringLiteral | Embedded)[] }>;
/** `text` has its margin, escapes and trimming already applied. `syntax` is '' when the tag names none. */
export type Heredoc = Shape<'heredoc', { syntax: string; text: StringLiteral | Interpolation }>;
export type ArrayLiteral = Shape<'array', { elements: readonly Node[] }>;
export type HashEntry = Span & { readonly key: Node; readonly value: Node };
export type HashLiteral = Shape<'hash', { entries: readonly HashEntry[] }>;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | '=~' | '!~' | 'in' | 'and' | 'or';
export type Binary = Shape<'binary', { operator: BinaryOperator; left: Node; right: Node }>;
export type Not = Shape<'not', { operand: Node }>;
export type Negate = Shape<'negate', { operand: Node }>;
export type Splat = Shape<'splat', { operand: Node }>;
export type Parenthesized = Shape<'parenthesized', { expression: Node }>;
export type Assignment = Shape<'assignment', { operator: '=' | '+=' | '-='; target: Node; value: Node }>;
export type Access = Shape<'access', { target: Node; keys: readonly Node[] }>;

export type Parameter = Span & {
  readonly name: string;
  readonly type: Node | undefined;
  readonly default: Node | undefined;
  readonly capturesRest: boolean;
};
export type Lambda = Shape<'lambda', { parameters: readonly Parameter[]; returnType: Node | undefined; body: Body }>;
/** `f(x)`, `Integer(x)`, or `notice x`. `statement` marks a call that stands where no value is needed. */
export type Call = Shape<
  'call',
  { callee: Node; arguments: readonly Node[]; lambda: Lambda | undefined; statement: boolean }
>;
/** `receiver.name(arguments) |…| {…}`. */
export type MethodCall = Shape<
  'method-call',
  { receiver: Node; callee: Node; arguments: readonly Node[]; lambda: Lambda | undefined }
>;

/** Statements in order. The value of a body is that of its last statement, or undef. */
export type Body = readonly Node[];
/** An `elsif` is an `otherwise` that holds one `if`. */
export type Conditional = Shape<'if' | 'unless', { test: Node; body: Body; otherwise: Body | undefined }>;
export type CaseOption = Span & { readonly matches: readonly Node[]; readonly body: Body };
export type Case = Shape<'case', { test: Node; options: readonly CaseOption[] }>;
export type SelectorOption = Span & { readonly match: Node; readonly value: Node };
export type Selector = Shape<'selector', { test: Node; options: readonly SelectorOption[] }>;

/** Template text outside tags, after trimming. */
export type RenderText = Shape<'render-text', { text: string }>;
/** `<%= … %>`. `lead` is where the text before it starts, which is where Puppet reports a misplaced one. */
export type RenderExpression = Shape<'render-expression', { expression: Node; lead: number }>;
/** Several statements where one expression stands, as in `<%= { a b } %>`. It opens no scope. */
export type Sequence = Shape<'sequence', { body: Body }>;

/** `name` is `*` for `* => $hash`. */
export type Attribute = Span & { readonly name: string; readonly operator: '=>' | '+>'; readonly value: Node };
export type ResourceForm = 'regular' | 'virtual' | 'exported';
export type ResourceBody = Span & { readonly title: Node; readonly attributes: readonly Attribute[] };
/** For `class { 'a': }`, `type` is the Name `class`. */
export type Resource = Shape<'resource', { form: ResourceForm; type: Node; bodies: readonly ResourceBody[] }>;
export type ResourceDefaults = Shape<
  'resource-defaults',
  { form: ResourceForm; type: Node; attributes: readonly Attribute[] }
>;
export type ResourceOverride = Shape<
  'resource-override',
  { form: ResourceForm; target: Node; attributes: readonly Attribute[] }
>;
export type Collector = Shape<
  'collector',
  { type: Node; exported: boolean; query: Node | undefined; attributes: readonly Attribute[] }
>;
export type Relationship = Shape<'relationship', { operator: '->' | '~>' | '<-' | '<~'; left: Node; right: Node }>;

/** The `name` of a nested class or define is its full name. */
export type ClassDefinition = Shape<
  'class',
  { name: string; parameters: readonly Parameter[]; parent: string | undefined; body: Body }
>;
export type ResourceTypeDefinition = Shape<'define', { name: string; parameters: readonly Parameter[]; body: Body }>;
export type NodeDefinition = Shape<'node', { hosts: readonly Node[]; parent: Node | undefined; body: Body }>;
export type FunctionDefinition = Shape<
  'function',
  { name: string; parameters: readonly Parameter[]; returnType: Node | undefined; body: Body }
>;
export type TypeAlias = Shape<'type-alias', { name: string; type: Node }>;
/** `type A inherits B { … }`. */
export type TypeDefinition = Shape<'type-definition', { name: string; parent: string | undefined; body: Body }>;
/** `type Runtime[…] = …`. */
export type TypeMapping = Shape<'type-mapping', { type: Node; mapping: Node }>;

export type Node =
  | UndefLiteral
  | DefaultLiteral
  | BooleanLiteral
  | IntegerLiteral
  | FloatLiteral
  | StringLiteral
  | RegexpLiteral
  | Name
  | ReservedWord
  | TypeName
  | Variable
  | Embedded
  | Interpolation
  | Heredoc
  | ArrayLiteral
  | HashLiteral
  | Binary
  | Not
  | Negate
  | Splat
  | Parenthesized
  | Assignment
  | Access
  | Lambda
  | Call
  | MethodCall
  | Conditional
  | Case
  | Selector
  | RenderText
  | RenderExpression
  | Sequence
  | Resource
  | ResourceDefaults
  | ResourceOverride
  | Collector
  | Relationship
  | ClassDefinition
  | ResourceTypeDefinition
  | NodeDefinition
  | FunctionDefinition
  | TypeAlias
  | TypeDefinition
  | TypeMapping;

/** A parsed .epp file. `parameters` is undefined when it has no parameter list. */
export interface Template extends Program {
  readonly parameters: readonly Parameter[] | undefined;
  /** The offsets of the `#` comments in tags that run over a `%>`, which so closes nothing. */
  readonly hiddenClosers: ReadonlySet<number>;
}

/** A parsed .pp file. */
export interface Program {
  readonly source: Source;
  readonly body: Body;
  /** The offsets of the backslashes in double-quoted strings that escape nothing. */
  readonly strayBackslashes: ReadonlySet<number>;
  /** False only when the tree has no regular expression, which saves a walk in search of them. */
  readonly hasPatterns: boolean;
}
