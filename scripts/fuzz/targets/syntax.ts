import { createEpp } from '../../../lib/index.ts';
import { parseHeredoc } from '../../../lib/syntax/heredoc.ts';
import { Lexer } from '../../../lib/syntax/lexer.ts';
import { parseProgram } from '../../../lib/syntax/parse.ts';
import { Source } from '../../../lib/syntax/source.ts';
import { parseDoubleQuoted } from '../../../lib/syntax/strings.ts';
import { validateProgram } from '../../../lib/syntax/validate.ts';
import { ExpressionGenerator } from '../../differential/expressions.ts';
import { syntaxCase } from '../../differential/syntax.ts';
import { FIXTURE_MODULES } from '../../puppet.ts';
import { type Dice, words } from '../dice.ts';
import { mutate } from '../mutate.ts';
import { recordedSources, sampleFiles } from '../samples.ts';
import { attempt, Finding, inspect, type Target } from '../target.ts';

const TOKENS = [
  ...words(String.raw`
    <%  <%=  <%-  <%#  <%%  %>  -%>  %%>  <%|  |%>  |  (  )  [  ]  {  }  ,  ;  :  ::  .  ?  =>  +>  =  +=  ==  =~  !~  !
    -  +  *  /  %  <<  >>  ->  ~>  <-  <|  |>  <<|  |>>  @  @@  #  /*  */  '  "  \  \u  \u{  \u{110000}  $  $x  $::a::b
    $0  @(E)  @("E":json/L)  |- E  E  0x  08  1.  1e  1e-  a  A  A::B  _  a-b  /(?<a>x)/  (?i)  [[:alpha:]]  \p{  {1,2}
    [1]  .f  |$x|  {}  *$x  Integer[  Struct[{  Optional[  Enum[  Pattern[  epp(  lookup(  $facts[
  `),
  ...words(`
    if  elsif  else  unless  case  default  and  or  in  undef  true  class  define  node  inherits  function  type  plan
    attr  private  import  include  apply
  `).map((keyword) => ` ${keyword} `),
  '${',
  '"${',
  '<%# epp-lint disable ',
];

function inputs(dice: Dice): () => string {
  const manifests = sampleFiles('.pp');
  const files = [...sampleFiles('.epp'), ...manifests, ...manifests.map((text) => `<% ${text} %>`)];
  const recorded = recordedSources();
  const expressions = new ExpressionGenerator(dice.random);
  const origins = [
    () => dice.pick(files),
    () => dice.pick(recorded),
    () => syntaxCase(dice.random),
    () => expressions.template(),
    () => `<% ${dice.some(12, () => dice.pick(TOKENS)).join(dice.pick(['', ' ', '\n']))} %>`,
  ];
  return () => {
    const text = dice.pick(origins)();
    return dice.chance(0.15) ? text : mutate(dice, text, TOKENS, recorded);
  };
}

function readTokens(text: string, mode: 'text' | 'manifest'): void {
  const cursor = new Lexer(new Source('fuzz', text), mode);
  cursor.next();
  for (let count = 0; !cursor.is('end'); count++) {
    if (count > 2 * text.length) throw new Finding('the lexer does not advance');
    if (cursor.start > cursor.end || cursor.end > text.length) throw new Finding('a token lies outside the text');
    if (cursor.is('"')) parseDoubleQuoted(cursor);
    else if (cursor.is('@(')) parseHeredoc(cursor);
    else cursor.next();
  }
}

/** Reads every token, past where the parser would stop. */
export const lexer: Target = {
  inputs,
  check(text) {
    attempt(() => readTokens(text, 'manifest'));
    return 'result' in attempt(() => readTokens(text, 'text'));
  },
};

const epp = createEpp({ modulepath: [FIXTURE_MODULES] });

export const parser: Target = {
  inputs,
  check(source) {
    attempt(() => inspect(validateProgram(parseProgram(new Source('fuzz', source)))));
    inspect(epp.lint({ source }).diagnostics);
    for (const format of ['old', 'pn', 'json'] as const) {
      const { ok, output = '', diagnostics } = epp.dump({ source, format, pretty: source.length % 2 === 0 });
      inspect(diagnostics);
      if (ok && format === 'json') JSON.parse(output);
    }
    return inspect(epp.validate({ source }).diagnostics);
  },
};
