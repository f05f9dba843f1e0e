import { isPlan } from '../campaign/choices';
import { DATASET, type Dataset } from '../client/dataset';
import { runQuery } from '../client/use-query';
import type { CampaignRoute, InfluencerRoute, ReadoutRoute } from '../routing/route';
import { campaignReport } from './campaign-report';
import { type Report, ReportFrame } from './frame';
import { influencerReport } from './influencer-report';
import { listReport, planReport } from './plan-report';
import { readoutReport } from './readout-report';
import { renderStaticHtml } from './static-html';

const ATTEMPTS = 3;

type ReportedRoute = InfluencerRoute | CampaignRoute | ReadoutRoute;

function reportOf(route: ReportedRoute, dataset: Dataset): Promise<Report> {
  if (route.view === 'influencer') return influencerReport(route, dataset);
  if (route.view === 'readout') return readoutReport(route, dataset);
  if (route.list) return listReport(route, route.list, dataset);
  return isPlan(route) ? planReport(route, dataset) : campaignReport(route, dataset);
}

const fileNameOf = (title: string) =>
  `proxi-${(title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['report']).join('-').slice(0, 60)}.html`;

/**
 * A report takes several requests but cites one version of the dataset, so the work
 * starts again if the data changes meanwhile.
 */
export async function writeReport(route: ReportedRoute): Promise<{ name: string; html: string }> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { dataset } = await runQuery(DATASET, {});
    const report = await reportOf(route, dataset);
    if ((await runQuery(DATASET, {})).dataset.version !== dataset.version) continue;
    const frame = <ReportFrame report={report} filters={route} dataset={dataset} />;
    return { name: fileNameOf(report.title), html: renderStaticHtml(`${report.title} · Proxi`, frame) };
  }
  throw new Error('The data kept changing while it was written. Try again when it is quieter.');
}
