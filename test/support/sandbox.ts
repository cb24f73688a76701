import { join } from 'node:path';
import { createEpp } from '../../lib/index.ts';
import { rubyImage } from '../../lib/ruby/machine/image.ts';
import { folderWith } from './cli.ts';

// Sources make their image on first use, which must not count against a request's time.
rubyImage();

const quoted = (text) => `'${text.replace(/[\\']/g, '\\$&')}'`;

/** Puppet code that gives the value of some Ruby, as text. `begin` keeps it from being rendered directly. */
export const inRuby = (code) => `inline_template(${quoted(`<%= begin (${code}) end %>`)})`;

/** An environment with these files. `ruby` and `puppet` compile an expression, for its text or else its error. */
export function sandboxWith(files = {}, limits = {}) {
  const inEnvironment = Object.entries(files).map(([path, text]) => [join('environments/production', path), text]);
  const folder = folderWith({
    'environments/production/modules/own/files/a': 'mine',
    ...Object.fromEntries(inEnvironment),
  });
  const epp = createEpp({
    environmentpath: [join(folder, 'environments')],
    limits: { milliseconds: 60_000, ...limits },
  });
  const puppet = (expression, before = '') => {
    const manifest = `${before}\nnotify { 'result': message => ${expression} }`;
    const { resources, diagnostics } = epp.compile({ facts: {}, manifest });
    return resources ? resources.at(-1).parameters.message : diagnostics.at(-1);
  };
  return { epp, folder, root: join(folder, 'environments/production'), puppet, ruby: (code) => puppet(inRuby(code)) };
}
