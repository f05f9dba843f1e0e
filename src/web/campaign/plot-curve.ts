import { areaY, dot, lineY, plot, ruleX, ruleY, text } from '@observablehq/plot';
import { formatAmount, formatEstimate } from '../../model/estimates';
import type { Dataset } from '../client/dataset';
import type { ChartSize } from '../ui/chart';
import type { Curve, CurvePoint } from './plan-query';
import { gainName, unitOf } from './plan-words';

export function plotCurve(
  { basis, points, present }: Curve,
  dataset: Dataset,
  { width, height }: ChartSize,
): Element {
  const unit = unitOf(basis, dataset);
  const name = gainName(basis, dataset);
  const at = { x: 'budget', y: 'estimate' };
  const isRight = present.budget > 0.2 * points[points.length - 1].budget;
  const title = (point: CurvePoint) =>
    `${formatAmount(point.budget, dataset.currency)}: ${formatEstimate(point, unit)}`;
  return plot({
    width,
    height,
    marginTop: 28,
    marginLeft: 52,
    marginRight: 20,
    marginBottom: 38,
    x: {
      label: dataset.currency ? `Budget in ${dataset.currency}` : 'Budget',
      zero: true,
      ticks: width / 120,
      tickSize: 0,
      labelArrow: false,
    },
    y: {
      label: name[0].toUpperCase() + name.slice(1) + (unit ? ` in ${unit}` : ''),
      ticks: 4,
      tickSize: 0,
      grid: true,
      labelArrow: false,
    },
    marks: [
      ruleY([0], { stroke: 'var(--edge)' }),
      areaY(points, { x: 'budget', y1: 'low', y2: 'high', fill: 'var(--accent-soft)', fillOpacity: 0.45 }),
      lineY(points, { ...at, stroke: 'var(--accent)', strokeWidth: 2 }),
      dot(points, { ...at, r: 2.5, fill: 'var(--accent)', title }),
      ruleX([present], { x: 'budget', y1: 0, y2: 'estimate', stroke: 'var(--ink)', strokeDasharray: '3 3' }),
      dot([present], { ...at, r: 6, fill: 'var(--ink)', stroke: 'var(--surface)', title }),
      text([present], {
        ...at,
        text: () => 'This plan',
        dy: -14,
        textAnchor: isRight ? 'end' : 'start',
        fill: 'var(--ink)',
        fontWeight: 600,
      }),
    ],
  });
}
