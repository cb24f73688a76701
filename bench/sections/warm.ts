import { Eta } from 'eta';
import { Liquid } from 'liquidjs';
import nunjucks from 'nunjucks';
import { builtEngine, builtLibrary } from '../built.ts';
import { withWarmPuppet } from '../puppet.ts';
import { againstPuppet, type Findings, figure, timesTable, type Verdict } from '../report.ts';
import { outputOf, requireSameBytes } from '../same-bytes.ts';
import type { Setting } from '../section.ts';
import { race, warmed } from '../timing.ts';
import type { Workloads } from '../workloads.ts';
import { FACTS, NODE, plainZone, ZONE_ROWS, zoneOf, zoneTemplate } from '../zone.ts';

type Renderers = Record<string, () => string>;

export async function measure(setting: Setting): Promise<Findings[]> {
  const { own, chosen } = setting;
  const times = await timesOf(setting, own, await peersOf(own));
  const findings = [findingsOf(own, times, againstPeers(times))];
  if (chosen !== own) findings.push(findingsOf(chosen, await timesOf(setting, chosen, {}), []));
  return findings;
}

async function peersOf({ modulepath, factsdir }: Workloads): Promise<Renderers> {
  const values = zoneOf(ZONE_ROWS);
  const data = { ...values, facts: FACTS };
  const library = (await builtLibrary()).createEpp({ modulepath: [modulepath], factsdir });
  const liquid = new Liquid();
  const forLiquid = liquid.parse(zoneTemplate('liquid'));
  const forNunjucks = nunjucks.compile(zoneTemplate('njk'), new nunjucks.Environment([], { autoescape: false }));
  const eta = new Eta({ autoEscape: false, autoTrim: false });
  const forEta = eta.compile(zoneTemplate('eta'));
  return {
    'eppic, from JavaScript values': () => outputOf(library.render({ template: 'dns/zone.epp', node: NODE, values })),
    'Plain function': () => plainZone(values),
    Eta: () => eta.render(forEta, data),
    Nunjucks: () => forNunjucks.render(data),
    LiquidJS: () => liquid.renderSync(forLiquid, data),
  };
}

async function timesOf(
  { scratch, puppet }: Setting,
  { render }: Workloads,
  peers: Renderers,
): Promise<Record<string, number>> {
  const ours = (await builtEngine(scratch)).loadRender(render);
  const renderers = Object.entries({ eppic: () => outputOf(ours()), ...peers });
  return withWarmPuppet(puppet, ['render', render.template, render.values, render.facts], async (warm) => {
    // Taking the byte length makes V8 flatten the string, which is part of the work.
    const samplers = renderers.map(([name, work]) => [name, warmed(() => Buffer.byteLength(work()))]);
    const times = await race(20, { ...Object.fromEntries(samplers), Puppet: warm?.sample });
    requireSameBytes({ ...Object.fromEntries(renderers.map(([name, work]) => [name, work()])), Puppet: warm?.output });
    return times;
  });
}

function againstPeers({ eppic, Nunjucks, 'Plain function': plain }: Record<string, number>): Verdict[] {
  return [
    {
      what: 'Warm render (own), beside the peers',
      result: `${figure(Nunjucks / eppic)} × Nunjucks; ${figure(eppic / plain)} × the function's time`,
      must: { text: 'Ahead of Nunjucks', met: eppic < Nunjucks },
      aim: { text: 'Within twice the function', met: eppic <= 2 * plain },
    },
  ];
}

function findingsOf({ name }: Workloads, times: Record<string, number>, more: Verdict[]): Findings {
  const title = `Warm render (${name})`;
  return { title, table: timesTable(times), verdicts: [againstPuppet(title, times, 200), ...more] };
}
