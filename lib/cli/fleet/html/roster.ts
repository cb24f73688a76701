import type { FleetReport } from '../../../fleet/report.ts';
import type { SiteReport } from '../../../fleet/site/report.ts';
import { visible } from '../../output/diagnostics.ts';
import type { PageData } from './browser/start.ts';
import type { GapGroup } from './node-gaps.ts';

/** What the maker of a report knows of its nodes, beyond what the report says. */
export interface Roster {
  /** Every node that was offered for comparison, before the filter. */
  readonly fleet?: readonly string[];
  readonly unchangedNodes?: readonly string[];
  readonly gaps?: readonly GapGroup[];
}

/** The nodes that are in no group, as far as they are known. */
export function ungroupedNodesOf(
  report: (FleetReport | SiteReport) & Pick<Roster, 'unchangedNodes'>,
  { fleet, unchangedNodes = report.unchangedNodes }: Roster,
): Pick<PageData, 'unchangedNodes' | 'filteredNodes'> {
  if (!unchangedNodes || !fleet) return { unchangedNodes: unchangedNodes?.map(visible) };
  const compared = new Set(unchangedNodes);
  for (const { nodes } of [...report.groups, ...report.failures]) for (const node of nodes) compared.add(node);
  return {
    unchangedNodes: unchangedNodes.map(visible),
    filteredNodes: fleet.filter((node) => !compared.has(node)).map(visible),
  };
}
