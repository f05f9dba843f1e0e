import { DATASET } from '../client/dataset';
import { runQuery } from '../client/use-query';
import type { CampaignRoute, InfluencerRoute } from '../routing/route';
import { campaignReport } from './campaign-report';
import { ReportFrame } from './frame';
import { influencerReport } from './influencer-report';
import { renderStaticHtml } from './static-html';

const ATTEMPTS = 3;

const fileNameOf = (title: string) =>
  `proxi-${(title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['report']).join('-').slice(0, 60)}.html`;

/**
 * A report takes several requests but cites one version of the dataset, so the work
 * starts again if the data changes meanwhile.
 */
export async function writeReport(
  route: InfluencerRoute | CampaignRoute,
): Promise<{ name: string; html: string }> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { dataset } = await runQuery(DATASET, {});
    const report = await (route.view === 'campaign'
      ? campaignReport(route, dataset)
      : influencerReport(route, dataset));
    if ((await runQuery(DATASET, {})).dataset.version !== dataset.version) continue;
    const frame = <ReportFrame report={report} filters={route} dataset={dataset} />;
    return { name: fileNameOf(report.title), html: renderStaticHtml(`${report.title} · Proxi`, frame) };
  }
  throw new Error('The data kept changing while it was written. Try again when it is quieter.');
}
