import { type Conditions, type Scope, VERDICT_NAMES } from '../routing/route';
import { featureName } from '../text/names';
import { count, pluralize } from '../text/numbers';
import { day, exactDuration } from '../text/times';
import { type Clause, clausesOf } from './audience';

function clauseInWords({ ids, needs }: Clause): string {
  const names = ids.map(featureName);
  const values = names.map(({ attribute, value }, at) =>
    attribute === names[at - 1]?.attribute ? value : `${attribute} ${value}`,
  );
  const whose = names[0].side === 'user' ? 'from followers' : 'on actions';
  return `${whose} ${needs === 'none' ? 'without' : 'with'} ${values.join(needs === 'any' ? ' or ' : ' and ')}`;
}

export function scopeInWords(scope: Scope): string {
  const { from, until, maxHops, withinSeconds } = scope;
  const parts = [
    ...clausesOf(scope).map(clauseInWords),
    from && `from ${day(from)} on`,
    until && `before ${day(until)}`,
    maxHops !== undefined && (maxHops === 1 ? 'that were direct' : `within ${pluralize(maxHops, 'hop')}`),
    withinSeconds !== undefined && `within ${exactDuration(withinSeconds)} of the influencer`,
  ].filter(Boolean);
  return parts.length > 0 ? `Only followups ${parts.join('; ')}` : 'All followups';
}

/** Returns the text of each condition's chip, along with the conditions that remain when that chip is removed. */
export function conditionsInWords(where: Conditions): { kind: string; text: string; without: Conditions }[] {
  const { features, activeSince, minDirectCount, verdicts } = where;
  const one = (name: keyof Conditions, kind: string, text?: string) =>
    text ? [{ kind, text, without: { ...where, [name]: undefined } }] : [];
  return [
    ...one('activeSince', 'active since', activeSince && day(activeSince)),
    ...one(
      'verdicts',
      'verdict',
      verdicts?.map((verdict) => VERDICT_NAMES[verdict].toLowerCase()).join(' or '),
    ),
    ...one(
      'minDirectCount',
      'direct followups',
      minDirectCount === undefined ? undefined : `at least ${count(minDirectCount)}`,
    ),
    ...features.map((id) => ({
      kind: `own ${featureName(id).attribute}`,
      text: featureName(id).value,
      without: { ...where, features: features.filter((other) => other !== id) },
    })),
  ];
}
