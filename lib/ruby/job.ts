import type { Block, Call } from '../runtime/declaration.ts';
import type { Render } from '../runtime/render.ts';
import type { Source } from '../syntax/source.ts';
import type { Hash } from '../values/hash.ts';
import type { List, Value } from '../values/value.ts';
import type { RubyEnvironment, RubyFiles } from './ruby-files.ts';

/** One thing for Ruby to do. */
export interface Job {
  /** The name of a method of `Eppic::Jobs`, and its arguments. */
  readonly message: List;
  /** The Puppet code that wants it. */
  readonly call: Call;
  /** What it is, to start a sentence: `upcase()`, or `The template ntp/ntp.conf.erb`. */
  readonly subject: string;
  /** The function that an overlay could replace. */
  readonly functionName?: string;
  /** Its arguments are for Puppet's older function API. */
  readonly isLegacy?: boolean;
  /** A function's, if it may change them. */
  readonly args?: List;
  /** The variables that a template is sent. */
  readonly variables?: Hash;
  /** The text of a template that is in no file. */
  readonly inline?: string;
  /** The file of a template, which a command line may have named outside the environment. */
  readonly template?: Source;
}

/** A request's Ruby, as the calls back from it see it. */
export interface Sandbox {
  readonly render: Render;
  readonly code: RubyEnvironment;
  readonly files: RubyFiles;
  /** The job that is running. */
  readonly job: Job;
  /** Ruby knows each scope and lambda by its position here. */
  readonly scopes: Call[];
  readonly blocks: Block[];
  /** The methods, constants and globals of Ruby's own that code has changed. */
  readonly coreChanges: Set<string>;
  run(job: Job): Value;
  /** Says that the job has read this variable. */
  lend(name: string): void;
  /** Fails the job, whatever Ruby does next. `what` follows "it needs to". */
  refuse(what: string): void;
}
