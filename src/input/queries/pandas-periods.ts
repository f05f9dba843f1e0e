const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];

const after1970 = (count: string, unit: string, format = '%Y-%m-%d') =>
  `strftime(TIMESTAMP '1970-01-01' + to_${unit}(${count}), '${format}')`;

/**
 * Returns SQL that writes a pandas period as pandas does, such as `2024-02`, or undefined for an unknown frequency.
 * pandas stores a period as the number of months, days or the like since 1970.
 */
export function periodText(value: string, frequency: string): string | undefined {
  const [unit, lastDay] = frequency.replace(/^\d+/, '').split('-');
  const count = `${value}::INTEGER`;
  const weekEnd = `7 * ${count} - 4 + ${WEEKDAYS.indexOf(lastDay)}`;
  if (/^[YA]$/.test(unit)) return after1970(count, 'years', '%Y');
  if (unit === 'Q') return `${after1970(`3 * ${count}`, 'months', '%YQ')} || (${count} % 4 + 4) % 4 + 1`;
  if (unit === 'M') return after1970(count, 'months', '%Y-%m');
  if (unit === 'W') return `${after1970(`${weekEnd} - 6`, 'days')} || '/' || ${after1970(weekEnd, 'days')}`;
  if (unit === 'D') return after1970(count, 'days');
  if (/^[hH]$/.test(unit)) return after1970(value, 'hours', '%Y-%m-%d %H:%M');
  if (/^(min|T)$/.test(unit)) return after1970(value, 'minutes', '%Y-%m-%d %H:%M');
  if (/^[sS]$/.test(unit)) return after1970(value, 'seconds', '%Y-%m-%d %H:%M:%S');
  return undefined;
}
