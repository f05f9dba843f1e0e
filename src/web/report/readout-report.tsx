import { saved } from '../campaign/fees';
import { namesOf } from '../campaign/people';
import type { Dataset } from '../client/dataset';
import { PICTURE_LABEL, ReadoutFindings } from '../readout/findings';
import { plotReadout } from '../readout/plot-readout';
import { loadReadout } from '../readout/queries';
import { EVERYTHING, type ReadoutRoute } from '../routing/route';
import { actionName, featuresTitle } from '../text/names';
import type { Report } from './frame';
import { Picture } from './picture';

export async function readoutReport(route: ReadoutRoute, dataset: Dataset): Promise<Report> {
  const { launch = '', like } = route;
  const loaded = await loadReadout(route, launch, saved('fees', dataset));
  const { action, absent, findings } = loaded;
  return {
    title: `The campaign for ${actionName(action)}`,
    // A readout counts everyone, whatever audience the other views have.
    scope: EVERYTHING,
    settings: {
      Paid: namesOf([...(findings?.records ?? []).map(({ user }) => user), ...absent]),
      ...(like.length > 0 && { 'Compared with': featuresTitle(like) }),
    },
    content: (
      <ReadoutFindings
        {...{ loaded, like }}
        picture={(readout) => <Picture label={PICTURE_LABEL} draw={(size) => plotReadout(readout, size)} />}
      />
    ),
  };
}
