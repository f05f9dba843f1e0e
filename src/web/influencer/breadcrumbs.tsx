import { useDataset } from '../client/dataset';
import { lastOverview } from '../routing/last-visited';
import { Link } from '../routing/navigation';
import type { InfluencerRoute, Route } from '../routing/route';
import { actionName, featuresTitle, type Named, userName } from '../text/names';
import './breadcrumbs.css';

interface BreadcrumbsProps {
  route: InfluencerRoute;
  influencer: Named;
  follower?: Named | null;
  action?: Named | null;
}

export function Breadcrumbs({ route, influencer, follower, action }: BreadcrumbsProps) {
  const { levels, opened } = route;
  // Each breadcrumb leads back to the tab from which the user drilled down.
  const tabAt = (depth: number) => (depth < levels.length - 1 ? 'explain' : route.tab);
  const crumbs: { text: string; to: Route }[] = [
    { text: 'Who is worth it?', to: lastOverview(route, useDataset()) },
    ...levels.map(({ features }, depth) => ({
      text: depth === 0 ? userName(influencer) : featuresTitle(features),
      to: { ...route, levels: levels.slice(0, depth + 1), tab: tabAt(depth), opened: [] },
    })),
    ...opened.map(({ kind, id }, at) => ({
      text:
        kind === 'follower'
          ? userName(follower ?? { id, name: null })
          : actionName(action ?? { id, name: null }),
      to: { ...route, opened: opened.slice(0, at + 1) },
    })),
  ];
  return (
    <nav class="breadcrumbs" aria-label="Breadcrumbs">
      <ol>
        {crumbs.map(({ text, to }, at) => (
          <li key={at}>
            {at < crumbs.length - 1 ? <Link to={to}>{text}</Link> : <span aria-current="page">{text}</span>}
          </li>
        ))}
      </ol>
    </nav>
  );
}
