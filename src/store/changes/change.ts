import type { AttributeSetting } from '../../model/attribute-setting';
import { ProxiError } from '../../model/errors';
import type { Micros, OptionalCells } from '../../model/tables';
import type { Snapshot, ValueSettings } from '../snapshot';

export interface EventKey {
  user: string;
  action: string;
}

export interface EventRow extends EventKey, OptionalCells {
  time: Micros;
}

export interface FollowKey {
  follower: string;
  followee: string;
}

export interface FollowRow extends FollowKey {
  since?: Micros | null;
}

export interface EntityRow {
  id: string;
  name?: string | null;
  attributes?: { name: string; values: string[] }[] | null;
}

export interface Addition {
  events?: EventRow[] | null;
  follows?: FollowRow[] | null;
  users?: EntityRow[] | null;
  actions?: EntityRow[] | null;
}

export interface Removal {
  users?: string[] | null;
  actions?: string[] | null;
  events?: EventKey[] | null;
  follows?: FollowKey[] | null;
}

/** An append may bring these settings, from its dataset.json or from its log. */
export interface AddedSettings extends ValueSettings {
  /** These settings say how to treat each attribute. An attribute whose kind is already stored ignores its setting. */
  attributes?: Record<string, AttributeSetting>;
  windowSeconds?: number;
}

/**
 * A change adds or removes rows. If the rows depend on the stored data, `add` is a function of the version being
 * changed.
 */
export type Change =
  ({ add: Addition | ((stored: Snapshot) => Addition) } & AddedSettings) | { remove: Removal };

export interface UserError {
  path: string[];
  message: string;
}

export class RefusedChange extends ProxiError {
  constructor(readonly userErrors: UserError[]) {
    super(
      'BAD_USER_INPUT',
      userErrors.map(({ path, message }) => `${path.join('.')}: ${message}`).join('\n'),
    );
  }
}
