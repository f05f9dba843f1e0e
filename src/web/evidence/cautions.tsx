import type { graphql } from '../client/graphql';
import './badges.css';

export type Caution = ReturnType<typeof graphql.scalar<'Caution'>>;

export const CAUTION_WORDS: Record<Caution, { label: string; sentence: string }> = {
  SAME_CROWD: {
    label: 'Always the same crowd',
    sentence:
      'Most of their response comes from the same accounts, which repeat most of what they do, as a fan club or a ring of bots would.',
  },
  STRANGERS: {
    label: 'Code may have leaked',
    sentence:
      'Most people who name them as the source do not follow them, and their own followers show no pull. A referral code that has leaked to a coupon site looks like this.',
  },
};

export const CautionBadges = ({ cautions }: { cautions: Caution[] }) => (
  <>
    {cautions.map((caution) => (
      <span key={caution} class="verdict caution" title={CAUTION_WORDS[caution].sentence}>
        {CAUTION_WORDS[caution].label}
      </span>
    ))}
  </>
);
