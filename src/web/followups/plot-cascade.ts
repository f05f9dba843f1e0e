import { dot, link, plot, pointer, scale, text, tip } from '@observablehq/plot';
import { userName } from '../text/names';
import { pluralize } from '../text/numbers';
import { duration } from '../text/times';
import type { ChartSize } from '../ui/chart';
import { chainTo, type Person } from './cascade-layout';

const [MINUTE, HOUR, DAY, YEAR] = [60, 3600, 86_400, 365.25 * 86_400];
const times = (unit: number, ...counts: number[]) => counts.map((count) => count * unit);
const ROUND_DELAYS = [
  ...times(1, 1, 10, 30),
  ...times(MINUTE, 1, 5, 10, 30),
  ...times(HOUR, 1, 2, 6, 12),
  ...times(DAY, 1, 2, 7, 14, 30, 60, 90, 180),
  ...times(YEAR, 1, 2, 3, 5, 10, 20, 50),
];
const MARGINS = { marginTop: 24, marginLeft: 10, marginRight: 24, marginBottom: 44 };
const [TICK_PIXELS, LINE_PIXELS, REACH_PIXELS] = [64, 15, 30];
const [MAX_NAMES, MAX_NAME_LENGTH] = [8, 22];

const delayName = (seconds: number) =>
  seconds >= YEAR ? pluralize(seconds / YEAR, 'year') : duration(seconds);

/**
 * Returns a time axis that is nearly linear up to the median delay and logarithmic beyond it, so that both a burst
 * and its long tail are visible.
 */
function delayAxis(people: Person[], width: number) {
  const delays = people.map((person) => person.delaySeconds).sort((a, b) => a - b);
  const [median, longest] = [delays[delays.length >> 1], delays[delays.length - 1]];
  const axis = { type: 'symlog', constant: median / 2 || 1, domain: [0, longest || 1] } as const;
  const pixels = scale({ x: { ...axis, range: [0, width] } });
  const ticks: number[] = [];
  for (const delay of ROUND_DELAYS)
    if (delay <= longest && pixels.apply(delay) - pixels.apply(ticks.at(-1) ?? 0) >= TICK_PIXELS)
      ticks.push(delay);
  return { ...axis, ticks, isLate: (person: Person) => pixels.apply(person.delaySeconds) > 0.6 * width };
}

/**
 * Chooses the people who get a label. If the chart has no room for all, it labels the highlighted chain or else the
 * people who reached the most others, and skips labels that would overlap.
 */
function namedAmong(people: Person[], highlighted: Person[], pixelsPerLine: number): Person[] {
  if (pixelsPerLine >= LINE_PIXELS) return people;
  const hubs = people.filter(({ reached }) => reached > 0).sort((a, b) => b.reached - a.reached);
  const named: Person[] = [];
  for (const person of [people[0], ...(highlighted.length > 0 ? highlighted : hubs)]) {
    const isClear = named.every(({ line }) => Math.abs(line - person.line) * pixelsPerLine >= LINE_PIXELS);
    if (isClear && named.length < MAX_NAMES) named.push(person);
  }
  return named;
}

function shortName({ user }: Person): string {
  const letters = [...userName(user)];
  return letters.length > MAX_NAME_LENGTH
    ? `${letters.slice(0, MAX_NAME_LENGTH).join('')}…`
    : letters.join('');
}

interface CascadeOptions {
  /** The chain that leads to the follower with this id is highlighted. */
  follower?: string;
  onPick: (person: Person) => void;
}

export function plotCascade(
  people: Person[],
  { follower, onPick }: CascadeOptions,
  { width, height }: ChartSize,
): Element {
  const { isLate, ...x } = delayAxis(people, width - MARGINS.marginLeft - MARGINS.marginRight);
  const pixelsPerLine = (height - MARGINS.marginTop - MARGINS.marginBottom) / people.length;
  const r = Math.min(4.5, Math.max(1.8, 0.6 * Math.sqrt(pixelsPerLine) + 1.3));
  const highlighted = chainTo(people.find(({ user }) => user.id === follower));
  const named = namedAmong(people, highlighted, pixelsPerLine);
  const followups = people.filter((person) => person.isFollowup);

  const place = { x: 'delaySeconds', y: 'line' };
  const links = (to: Person[], stroke: string, strokeWidth: number) =>
    link(
      to.filter(({ parent }) => parent),
      {
        x1: ({ parent }: Person) => parent?.delaySeconds,
        y1: ({ parent }: Person) => parent?.line,
        x2: place.x,
        y2: place.y,
        curve: 'step-before',
        stroke,
        strokeWidth,
      },
    );
  const labels = new Map<Element, Person>();
  const names = (isOnLeft: boolean) => {
    const onThisSide = named.filter((person) => isLate(person) === isOnLeft);
    return text(onThisSide, {
      className: 'names',
      render: (index, scales, values, dimensions, context, next) => {
        const group = next?.(index, scales, values, dimensions, context) ?? null;
        group?.querySelectorAll('text').forEach((label, at) => labels.set(label, onThisSide[index[at]]));
        return group;
      },
      ...place,
      text: shortName,
      textAnchor: isOnLeft ? 'end' : 'start',
      dx: isOnLeft ? -8 : 8,
      // The label moves up to clear the link that arrives from the left, and the dots below.
      dy: isOnLeft || named !== people ? -7 : 0,
      fill: 'var(--ink)',
      stroke: 'var(--surface)',
      strokeWidth: 4,
    });
  };
  const about = ({ user, hops, delaySeconds }: Person) =>
    `${userName(user)}\n${duration(delaySeconds)} later, ${hops === 1 ? 'directly' : `in ${pluralize(hops, 'hop')}`}`;

  const chart = plot({
    width,
    height,
    ...MARGINS,
    x: { ...x, tickFormat: delayName, grid: true, tickSize: 0, label: 'Time after the influencer' },
    r: { type: 'identity' },
    y: { axis: null, domain: [people.length - 0.5, 0] },
    marks: [
      links(people, 'var(--accent-soft)', Math.min(1.25, Math.max(0.25, 0.5 * pixelsPerLine))),
      links(highlighted, 'var(--ink)', 1.5),
      dot(
        people.slice(1).filter((person) => !person.isFollowup),
        { ...place, r, fill: 'var(--surface)', stroke: 'var(--muted)', strokeWidth: 1 },
      ),
      dot(followups, {
        ...place,
        r: (person: Person) => (named.includes(person) ? Math.max(r, 3.5) : r),
        fill: ({ hops }: Person) => (hops === 1 ? 'var(--user-bar)' : 'var(--accent)'),
        // Direct followups are few, so they are drawn last, on top of the others.
        sort: ({ hops }: Person) => -hops,
        className: 'followups',
      }),
      dot([people[0], ...highlighted], { ...place, r: 4.5, fill: 'var(--ink)' }),
      names(false),
      names(true),
      tip(
        followups,
        pointer({ ...place, title: about, fontSize: 12, maxRadius: REACH_PIXELS, pointerEvents: 'none' }),
      ),
    ],
  });
  // A click on a name picks that person. Any other click picks the nearest dot, because a finger cannot hit one dot among a thousand.
  const pointedAt = ({ target, clientX, clientY }: MouseEvent): Person | undefined => {
    const labelled = labels.get(target as Element);
    if (labelled) return labelled.isFollowup ? labelled : undefined;
    const { left, top } = chart.getBoundingClientRect();
    const [across, down] = [chart.scale('x'), chart.scale('y')];
    const distance = ({ delaySeconds, line }: Person) =>
      Math.hypot(left + across?.apply(delaySeconds) - clientX, top + down?.apply(line) - clientY);
    return followups
      .filter((person) => distance(person) <= REACH_PIXELS)
      .sort((a, b) => distance(a) - distance(b))[0];
  };
  chart.addEventListener('input', () => (chart.style.cursor = chart.value ? 'pointer' : ''));
  // Over a name, the tooltip would describe the nearest dot, which may be someone else's.
  for (const [label, { isFollowup }] of labels) {
    if (isFollowup) label.setAttribute('cursor', 'pointer');
    label.addEventListener('pointermove', (move) => {
      move.stopPropagation();
      chart.dispatchEvent(new PointerEvent('pointerleave', { pointerType: 'mouse' }));
    });
  }
  // Observable Plot pins its tooltip on pointerdown, so that event is stopped before Plot sees it.
  chart.addEventListener('pointerdown', (press) => press.stopPropagation(), { capture: true });
  chart.addEventListener('click', (click) => {
    const person = pointedAt(click as MouseEvent);
    if (person) onPick(person);
  });
  return chart;
}
