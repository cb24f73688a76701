import type { Code } from '../runtime/code.ts';
import { Compiler } from '../runtime/compile/compiler.ts';
import { ParameterList } from '../runtime/compile/parameters.ts';
import type { Evaluate } from '../runtime/frame.ts';
import type { ClassDefinition, NodeDefinition, ResourceTypeDefinition } from '../syntax/ast.ts';
import { canonicalName } from '../syntax/names.ts';
import type { Place, Source } from '../syntax/source.ts';
import { LenientCompiler } from './lenient/lenient-compiler.ts';
import type { Definition } from './model.ts';

export interface DefinitionSource {
  readonly node: ClassDefinition | ResourceTypeDefinition | NodeDefinition;
  readonly source: Source;
  readonly module: string;
}

export class CompiledDefinition implements Definition {
  readonly name: string;
  readonly module: string;
  readonly parent: string | undefined;
  readonly place: Place;
  readonly slots: ReadonlyMap<string, number>;
  readonly slotCount: number;
  readonly parameters: ReadonlySet<string>;
  readonly parameterList: ParameterList['parameters'];
  readonly body: Evaluate;
  readonly namevars: readonly string[] = ['name'];
  readonly isomorphic = true;

  constructor({ node, source, module }: DefinitionSource, code: Code, isLenient: boolean) {
    const compiler = isLenient ? new LenientCompiler(source, code, node.body) : new Compiler(source, code);
    // A class that inherits this one may read them.
    compiler.readsMatches = true;
    const parameters = node.kind === 'node' ? [] : node.parameters;
    this.name = node.kind === 'node' ? '' : canonicalName(node.name);
    this.module = module;
    this.parent = node.kind === 'class' && node.parent ? canonicalName(node.parent) : undefined;
    this.place = compiler.place(node);
    this.parameterList = new ParameterList(compiler, parameters, 'named').parameters;
    this.parameters = new Set(this.parameterList.map(({ name }) => name));
    this.body = compiler instanceof LenientCompiler ? compiler.classBody(node.body) : compiler.body(node.body);
    this.slots = compiler.scope.slots;
    this.slotCount = compiler.slotCount;
  }

  parseTitle(title: string): ReadonlyMap<string, string> {
    return new Map([['name', title]]);
  }
}
