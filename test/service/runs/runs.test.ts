import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readOutput } from '../../../lib/service/runs/outputs.ts';
import { EppError } from '../../../lib/syntax/diagnostic.ts';
import { jobOf, manyNodes, Site } from './site.ts';

describe('a run', () => {
  it('writes each output, groups the changes and announces its end', async () => {
    const site = new Site(['a', 'b', 'c']);
    site.setFacts('c', { role: 'db' });
    const { changes, ...run } = await site.run();
    expect(run).toMatchObject({ status: 'completed', nodes: 3, changed: 3, chunks: { done: 1, total: 1 } });
    expect(changes.groups.map(({ nodes }) => nodes)).toEqual([['a', 'b'], ['c']]);
    expect(await site.outputs()).toEqual({ 'a/motd': 'role web\n', 'b/motd': 'role web\n', 'c/motd': 'role db\n' });
    const summary = 'Run of base completed: 3 changed, 0 failed, 0 unchanged';
    expect(site.announced).toEqual([{ version: 1, type: 'run-ended', summary, run }]);
  });

  it('only lists the outputs of an unchanged fleet, though their keys sort unlike its names', async () => {
    // The second chunk starts among the last four.
    const site = new Site([...manyNodes(248), 'web', 'web-1', 'web.a', 'web0']);
    const job = jobOf({ prune: true, where: "$trusted['certname'] =~ /^web/" });
    expect(await site.run(job)).toMatchObject({ nodes: 4, changed: 4, chunks: { total: 2 } });
    expect(await site.run(job)).toMatchObject({
      nodes: 4,
      unchanged: 4,
      stale: 0,
      changes: { unchangedNodes: ['web', 'web-1', 'web.a', 'web0'] },
    });
    expect([site.count('outputs.'), site.count('outputs.list')]).toEqual([2, 2]);
  });

  it('uses one snapshot, and its own copy of the job', async () => {
    const site = new Site(manyNodes(251), 'old');
    const job = jobOf({ where: "$trusted['certname'] in ['n0000', 'n0250']" });
    await site.start(job);
    job.files.clear();
    await site.deliver();
    await site.deliver();
    site.upload('motd', 'new');
    await site.drain();
    expect(await site.outputs()).toEqual({ 'n0000/motd': 'old', 'n0250/motd': 'old' });
  });

  it('keeps all the last good files of a node that fails, and goes on with the others', async () => {
    const site = new Site(['a', 'b', 'c'], 'one');
    const job = jobOf({}, ['motd', 'issue']);
    site.upload('issue', "<% if $facts[role] == 'db' { fail('no') } %>fine");
    await site.run(job);
    site.upload('motd', 'two');
    site.setFacts('a', { role: 'db' });
    site.facts.set('b', new EppError('bad-facts', 'Unreadable'));
    const run = await site.run(job);
    expect(run).toMatchObject({ status: 'completed', changed: 1, failed: 2 });
    expect(run.changes.failures.map(({ nodes }) => nodes)).toEqual([['a'], ['b']]);
    expect(await site.outputs()).toMatchObject({ 'a/motd': 'one', 'b/motd': 'one', 'c/motd': 'two' });
  });

  it('fails before writing anything when a template does not parse', async () => {
    const site = new Site();
    site.upload('issue', '<% if { %>');
    const run = await site.run(jobOf({}, ['motd', 'issue']));
    expect(run).toMatchObject({ status: 'failed', nodes: 0, diagnostics: [{ line: 1, excerpt: {} }] });
    expect(site.count('outputs.')).toBe(0);
    expect(site.announced[0].run.diagnostics[0]).not.toHaveProperty('excerpt');
  });

  it('fails for an unknown environment', async () => {
    const run = await new Site().run(jobOf({ environment: 'nowhere' }));
    expect(run).toMatchObject({ status: 'failed', diagnostics: [{ code: 'unknown-environment' }] });
  });

  it('changes nothing as a preview', async () => {
    const site = new Site();
    await site.run();
    site.upload('motd', 'next\n', 'staging');
    site.facts.delete('b');
    const run = await site.run(jobOf({ prune: true }), { preview: 'staging' });
    expect(run).toMatchObject({ preview: true, environment: 'staging', changed: 1, stale: 1 });
    expect(run.changes.groups[0].diff).toContain('-role web\n+next\n');
    expect(run.changes.stale).toEqual([{ node: 'b', files: ['motd'], removed: false }]);
    expect(site.count('outputs.put') + site.count('outputs.delete')).toBe(0);
  });

  it('is started once for a key, and listed newest first', async () => {
    const site = new Site();
    const [first, again] = await Promise.all([site.start(jobOf(), { key: 'k' }), site.start(jobOf(), { key: 'k' })]);
    const second = await site.start();
    expect(again).toBe(first);
    const page = await site.runs.list('base', { limit: 1 });
    const rest = await site.runs.list('base', { limit: 5, after: page.next });
    expect([page, rest].map(({ items }) => items.map(({ id }) => id))).toEqual([[second], [first]]);
    await expect(site.start(jobOf(), { key: 'k', preview: 'staging' })).rejects.toThrow('a different request');
  });

  it('expires, and a late message for it is dropped', async () => {
    const site = new Site();
    const id = await site.start();
    site.time += 31 * 24 * 3_600_000;
    await site.drain();
    expect(await site.runs.get(id)).toBeUndefined();
    expect((await site.runs.list('base', { limit: 1 })).items).toEqual([]);
    expect(await site.outputs()).toEqual({});
  });

  it.each(['0'.repeat(24), '../x'])('is unknown as %s', async (id) => {
    const { runs } = new Site();
    expect([await runs.get(id), await runs.changes(id)]).toEqual([undefined, undefined]);
  });

  it('says which of its files is damaged', async () => {
    const site = new Site();
    const { id } = await site.run();
    await site.stores.data.put(`runs/${id}/report`, Buffer.from('no gzip'));
    const damaged = { code: 'damaged-run', message: `The file runs/${id}/report is damaged` };
    await expect(site.runs.changes(id)).rejects.toMatchObject(damaged);
  });

  it('refuses a newer format and a bad message', async () => {
    const site = new Site();
    const id = await site.start();
    await site.stores.records.put({ partition: `run#${id}`, name: 'state' }, '{"format":2}');
    await expect(site.runs.get(id)).rejects.toMatchObject({ code: 'newer-format' });
    await expect(site.deliver('{"format":1}')).rejects.toMatchObject({ code: 'bad-message' });
    await expect(site.deliver('nonsense')).rejects.toThrow('The message is damaged');
  });
});

describe('stale outputs', () => {
  it.each([false, true])('are reported, and with prune %s removed', async (prune) => {
    const site = new Site(['deleted', 'failing', 'kept', 'unlisted', 'unmatched']);
    site.upload('dropped', 'x');
    await site.run(jobOf({}, ['motd', 'dropped']));
    const before = Object.keys(await site.outputs());
    site.facts.delete('deleted');
    site.facts.set('failing', new EppError('bad-facts', 'Unreadable'));
    site.unlisted.add('unlisted');
    site.setFacts('unmatched', { role: 'db' });
    const run = await site.run(jobOf({ prune, where: "$facts[role] == 'web'" }));
    expect(run).toMatchObject({ nodes: 3, unchanged: 2, failed: 1, stale: 5 });
    expect(run.changes.stale).toEqual([
      { node: 'deleted', files: ['dropped', 'motd'], removed: prune },
      { node: 'failing', files: ['dropped'], removed: false },
      { node: 'kept', files: ['dropped'], removed: prune },
      { node: 'unlisted', files: ['dropped'], removed: prune },
      { node: 'unmatched', files: ['dropped', 'motd'], removed: prune },
    ]);
    const pruned = ['failing/dropped', 'failing/motd', 'kept/motd', 'unlisted/motd'];
    expect(Object.keys(await site.outputs())).toEqual(prune ? pruned : before);
  });

  it('are found when no node is left', async () => {
    const site = new Site();
    await site.run();
    site.facts.clear();
    expect(await site.run()).toMatchObject({ status: 'completed', nodes: 0, stale: 2 });
  });
});

describe('a Sensitive output', () => {
  const SECRET = '<%= Sensitive("hunter${1 + 1}") %>';

  it('is in no report, working file or announcement, even as it is replaced', async () => {
    const site = new Site(['a'], SECRET);
    expect(await site.run()).toMatchObject({ changed: 1 });
    expect(await site.outputs()).toEqual({ 'a/motd': 'hunter2' });
    expect(await site.run()).toMatchObject({ unchanged: 1 });
    expect(site.count('outputs.put')).toBe(0);
    site.upload('motd', 'plain');
    expect(await site.run()).toMatchObject({ changed: 1 });
    const files = Object.entries(await site.objects(site.stores.data, 'runs/'))
      .filter(([key]) => /^[0-9a-f]{24}\//.test(key))
      .map(([, bytes]) => gunzipSync(bytes));
    expect(files.join()).toContain('plain');
    expect(files.join() + JSON.stringify(site.announced)).not.toContain('hunter2');
  });

  it('is marked though its text stays the same, and the mark lasts as long as the text', async () => {
    const site = new Site(['a'], 'hunter2');
    await site.run();
    for (const template of [SECRET, 'hunter2']) {
      site.upload('motd', template);
      expect(await site.run()).toMatchObject({ unchanged: 1 });
      expect(await readOutput(site.stores.outputs, 'base', 'A', 'motd')).toMatchObject({ sensitive: true });
    }
    site.upload('motd', 'plain');
    expect((await site.run()).changes.groups).toEqual([{ nodes: ['a'], diff: expect.not.stringContaining('hunter') }]);
  });
});
