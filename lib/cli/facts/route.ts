import { checkedNodeName } from '../../service/facts/reports.ts';
import { route } from '../client/client.ts';

/** The name is checked here too, because one such as `..` would lead to another route. */
export function factsRoute(node: string): string {
  return route`/v1/nodes/${checkedNodeName(node)}/facts`;
}
