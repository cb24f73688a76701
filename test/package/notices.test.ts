import { expect, test } from 'vitest';
import { importedPackages } from '../../scripts/imported-packages.ts';
import { thirdPartyNotices } from '../../scripts/third-party-notices.ts';
import { folderWith } from '../support/cli.ts';

const manifest = (name, fields = {}) => JSON.stringify({ name, version: '1.0.0', ...fields });

test('every form of import is seen, but not a comment or a built-in module', () => {
  const folder = folderWith({
    'a.js': `import x from "a/deep"; import "@b/b"; await import("c"); require2("d"); import "node:fs";\n * import y from 'e'`,
  });
  expect(importedPackages(folder, ['a', '@b/b', 'c', 'd', 'e', 'node'])).toEqual(['a', '@b/b', 'c', 'd']);
});

test('the notices cover what is imported and what that needs, but no tool or peer', () => {
  const root = folderWith({
    'package.json': manifest('app', {
      devDependencies: { used: '1', tool: '1', peer: '1' },
      peerDependencies: { peer: '1' },
    }),
    'lib/main.ts': "import 'used';\nimport 'peer';",
    'node_modules/used/package.json': manifest('used', { dependencies: { nested: '1', hoisted: '1' } }),
    'node_modules/used/LICENSE': 'Terms of used',
    'node_modules/used/NOTICE': 'Notice of used',
    'node_modules/used/node_modules/nested/package.json': manifest('nested'),
    'node_modules/used/node_modules/nested/license.md': 'Terms of nested',
    'node_modules/hoisted/package.json': manifest('hoisted', { license: 'MIT' }),
  });
  const notices = thirdPartyNotices(root, ['lib']);
  expect(notices).toContain('used 1.0.0\n\nTerms of used\n\nNotice of used');
  expect(notices).toContain('nested 1.0.0\n\nTerms of nested');
  expect(notices).toContain('hoisted 1.0.0\n\nLicensed under MIT');
  expect(notices).not.toMatch(/tool|peer/);
});

test('a package with no licence stops the build', () => {
  const root = folderWith({
    'package.json': manifest('app', { dependencies: { used: '1' } }),
    'lib/main.ts': "import 'used';",
    'node_modules/used/package.json': manifest('used'),
  });
  expect(() => thirdPartyNotices(root, ['lib'])).toThrow('used states no licence');
});
