import { useDataset } from '../client/dataset';
import { Link } from '../routing/navigation';
import type { Route } from '../routing/route';
import { duration, exactDuration } from '../text/times';

/** Warns when the dataset's times are too coarse for the chance test's window, and offers a longer window. */
export function CoarseTimes({ route }: { route: Route }) {
  const { windowSeconds: usual, timeStepSeconds: step, suggestedWindowSeconds } = useDataset();
  const window = route.windowSeconds ?? usual;
  if (step === null || window > step) return null;
  return (
    <p class="muted">
      Times here are recorded in steps of about {duration(step)}, too coarse for a test over{' '}
      {exactDuration(window)}.{' '}
      <Link class="control" to={{ ...route, windowSeconds: suggestedWindowSeconds ?? undefined }}>
        Test over {exactDuration(suggestedWindowSeconds ?? usual)}
      </Link>
    </p>
  );
}
