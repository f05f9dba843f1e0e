import { useEffect, useRef, useState } from 'preact/hooks';
import { Empty } from './states';
import './chart.css';

export interface ChartSize {
  width: number;
  height: number;
}

interface ChartProps {
  /** The label names the chart for screen readers. The chart's main facts belong in the text beside it. */
  label: string;
  height: number;
  /** The chart is redrawn whenever this value changes. */
  data: unknown;
  /** The chart library is most of the page's size, so `draw` is asynchronous and imports the library on demand. */
  draw: (size: ChartSize) => Promise<Element>;
}

// While a window is being resized, a chart's frame can briefly be narrower than its
// margins, so no chart is drawn below this width.
const MIN_WIDTH = 80;

export function Chart({ label, height, data, draw }: ChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [failure, setFailure] = useState<Error>();
  useEffect(() => {
    const observer = new ResizeObserver(([{ target, contentRect }]) => {
      if (contentRect.width < MIN_WIDTH) return;
      draw(contentRect).then((chart) => {
        chart.setAttribute('aria-hidden', 'true');
        target.replaceChildren(chart);
      }, setFailure);
    });
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, [data]);
  if (failure)
    return (
      <Empty title="The chart did not load">
        <p>Reload the page to try again. ({failure.message})</p>
      </Empty>
    );
  return <div class="chart" style={{ height }} ref={frame} role="img" aria-label={label} />;
}
