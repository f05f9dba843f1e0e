import type { FollowGraph } from '../cascades/follow-graph';
import type { Network } from '../cascades/network';
import type { Projection } from '../cascades/projection';
import { buildDictionary, type FeatureDictionary } from '../features/dictionary';
import type { AttributeKinds } from '../features/kinds';
import type { Conventions } from '../input/conventions';
import type { AttributeSetting } from '../model/attribute-setting';
import type { Side } from '../model/tables';
import type { Catalog } from './catalog';
import { rankUsers } from './rank-users';

/** These settings describe the events' monetary values. A dataset without such values has at most `currency`. */
export interface ValueSettings {
  hasValues?: true;
  /** This is the unit that dataset.json names, which is usually an ISO code. */
  currency?: string;
  /** The log's amounts were written with this sign or code. An append is refused if its amounts have another. */
  currencyMark?: string;
}

export interface StoredSettings extends ValueSettings {
  name: string;
  generated: boolean;
  undirected: boolean;
  /** This is the chance test's window, if dataset.json gives one. */
  windowSeconds?: number;
  attributes: AttributeKinds;
  /**
   * An attribute's kind is inferred from its values. Until an attribute has any, its setting from dataset.json waits
   * here.
   */
  undecided?: Record<string, AttributeSetting>;
  conventions?: Conventions;
}

/** Returns each attribute's kind, or its setting from dataset.json if it has no kind yet. */
export const attributeSettings = ({
  undecided,
  attributes,
}: StoredSettings): Record<string, AttributeSetting> => ({ ...undecided, ...attributes });

/** This records where a dataset was imported from, so that Proxi can later tell whether a folder is already stored. */
export interface ImportSource {
  /** The folder is null for the demo. */
  folder: string | null;
  hash: string;
}

/**
 * This placeholder is the source of an uploaded dataset. No real folder has this path or hash, so none can match it.
 */
export const UPLOADED: ImportSource = { folder: 'upload', hash: 'upload' };

/**
 * Names one version of the dataset. Whatever is derived from the dataset (a cached result, a cursor, an ETag, the
 * disk copy) is stale exactly when its `versionKey` differs from the stored one. Other marks answer other questions:
 *
 * - The source hash (`ImportSource`) tells whether a folder holds the files that were imported.
 * - The log position (`logPositionOf`) tells, without starting Neo4j, that the stored version is unchanged.
 * - The build id (`buildId`) tells whether this code can read a disk copy.
 *
 * A generation only says which nodes in Neo4j hold the dataset, and the stored totals only reveal edits by hand.
 */
export interface VersionName {
  /** Each import gets a random stamp. */
  stamp: string;
  /** The version number counts the changes since the import. */
  version: number;
  /** Each change gets a random id, because a version number can recur after a restore. */
  changeId?: string | null;
}

/** A dataset's head is the metadata that can be read without loading the dataset, such as its version and settings. */
export interface DatasetHead extends VersionName {
  source: ImportSource;
  settings: StoredSettings;
  followCount: number;
}

export interface DatasetContents extends Record<Side, Catalog> {
  projection: Projection;
  follows: FollowGraph;
  /** This gives each user's number of followups, by key. */
  followups: Uint32Array;
}

/**
 * A snapshot is one version of the dataset. It never changes, so a request that holds it sees one version throughout.
 */
export interface Snapshot extends DatasetHead, DatasetContents {
  dictionary: FeatureDictionary;
  network: Network;
  /** This lists the users who have followups, most first. */
  ranked: Uint32Array;
}

/** Builds a snapshot. If changes led from `previous` to these contents, the indexes that they left alone are reused. */
export async function snapshotOf(
  head: DatasetHead,
  contents: DatasetContents,
  previous?: Snapshot,
): Promise<Snapshot> {
  const { user, action, projection, follows, followups } = contents;
  const { stamp, version, changeId, source, settings, followCount } = head;
  const dictionary = await buildDictionary(contents, settings.attributes, previous);
  const network = {
    projection,
    follows,
    features: dictionary.index,
    userPlace: user.place,
    actionPlace: action.place,
  };
  return {
    stamp,
    version,
    changeId,
    source,
    settings,
    followCount,
    user,
    action,
    projection,
    follows,
    followups,
    dictionary,
    network,
    ranked: await rankUsers(contents, previous),
  };
}

export { countEveryone } from './work/tasks';

/** Equal keys mean equal data, on any server and across restores. */
export const versionKey = ({ stamp, version, changeId }: VersionName): string =>
  `${stamp}${changeId ? `-${changeId}` : ''}.${version}`;
