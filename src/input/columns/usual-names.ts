import type { TableKind } from '../settings';

/** A role is the meaning of a column, such as the user or the time of an event. */
export interface ColumnRole {
  name: string;
  required: boolean;
  /** Lists the role's usual column names, in lower case and without punctuation. An earlier tier beats a later one. */
  tiers: string[][];
  /** Matches the column names that are accepted only if no column has a name from the tiers. */
  fallback?: RegExp;
}

const words = (text: string) => text.split(/\s+/);
const withId = (names: string[]) => names.flatMap((name) => [`${name}id`, `id${name}`]);
/** Builds tiers that prefer `user_id_str` to `user_id`, which may be rounded, and prefer both to a plain `user`. */
function idTiers(names: string[], onlyWithId: string[] = []): string[][] {
  const all = [...names, ...onlyWithId];
  return [all.map((name) => `${name}idstr`), withId(all), names];
}

const PEOPLE = words('user person member customer visitor actor author reviewer');
const HANDLES = words('uid username screenname userscreenname handle login');
const THINGS = words(
  'action item movie film product book song track artist album video post tweet article url hashtag',
);
const VAGUE_THINGS = words('status message story content object business venue game anime cascade');
const REPOSTED =
  words(`retweetedstatus retweetstatus retweeted retweetedtweet retweet originaltweet originalpost
  originalstatus original repostof reposted repostedpost root rootpost`);
const REFERRERS =
  words(`via referrer referer referredby invitedby inviter retweeteduser retweetuser retweetedfrom
  retweetedstatususer retweetedauthor repostedfrom reposteduser sharedfrom originaluser originalauthor parentuser
  sourceuser`);
const TIMES = [
  words('time timestamp datetime ts unixtime unixtimestamp epoch eventtime timestampms timeutc timestamputc'),
  words(`createdat created createdutc createdon createdtime createddate creationdate creationtime occurredat
    postedat ratedat watchedat sharedat retweetedat repostedat tweettime reviewtime unixreviewtime`),
  ['eventtimestamp'],
  words('date day eventdate'),
];

const USER_ID = [...idTiers(PEOPLE, ['account', 'profile']), HANDLES];
const required = (name: string, tiers: string[][]): ColumnRole => ({ name, required: true, tiers });
const optional = (name: string, tiers: string[][]): ColumnRole => ({ name, required: false, tiers });
const oneByOne = (text: string) => words(text).map((name) => [name]);

/** Column names such as `source` and `target` identify the two ends of a link, but do not say who follows whom. */
const ENDS = [
  words('source src from fromuser fromnode user1 usera person1 node1 id1 u eachkey'),
  words('target dst to touser tonode user2 userb person2 node2 id2 v friend itslist'),
].map((names) => [...names, ...withId(names), ...names.map((name) => name.replace(/\d$/, 'id$&'))]);

const FOLLOWER = idTiers(words('follower followeruser fan subscriber truster trustor'));
const FOLLOWEE = idTiers(
  words('followee followeeuser followed followeduser following follows leader trustee'),
);
const SINCE = optional('since', [words('since followedat followedsince followdate friendssince'), ...TIMES]);

const ROLES: Record<TableKind, ColumnRole[]> = {
  log: [
    {
      ...required('user', USER_ID),
      fallback: /^(referred|referee|invitee|invited|new)(user|customer)?(id)?$/,
    },
    required('action', [...idTiers(THINGS, [...VAGUE_THINGS, ...REPOSTED]), ['asin', 'isbn', 'sku']]),
    {
      ...required('time', TIMES),
      fallback:
        /^(signup|signedup|joined|join|referred|referral|invited|registered|registration)(at|on|date|time)$/,
    },
    optional('via', [...idTiers(REFERRERS), ['viauser', 'viauserid']]),
    // Only a column named "value" is read as the value automatically, since "price" or "total" may mean many things.
    optional('value', []),
  ],
  // Both the follower and the followee may be in a column named "user_id": it is the followee beside "follower_id", and
  // the follower beside "following_id".
  follows: [
    required('follower', [...FOLLOWER, ...USER_ID]),
    required('followee', [...FOLLOWEE, ...USER_ID]),
    SINCE,
  ],
  users: [
    required('id', [['id'], ...USER_ID]),
    optional('name', oneByOne('name fullname displayname username screenname')),
  ],
  actions: [
    required('id', [['id'], ...idTiers(THINGS, VAGUE_THINGS), ['asin', 'isbn', 'sku']]),
    optional('name', oneByOne('name title movietitle itemname productname')),
  ],
  costs: [
    required('id', [['id'], ...idTiers(words('influencer ambassador creator seed')), ...USER_ID]),
    required('cost', [
      words('fee fees costs'),
      words('price rate quote amount'),
      words('costperpost feeperpost priceperpost rateperpost'),
    ]),
  ],
};

const FRIENDSHIP_ROLES = [
  required('follower', [...FOLLOWER, ENDS[0], ...USER_ID]),
  required('followee', [...FOLLOWEE, ENDS[1], ...USER_ID]),
  SINCE,
];

/** Matches the bare names of columns that may hold ids. */
export const ID_LIKE = /(id|idstr|key|code|slug|ref|ur[il]|number|no)$/;

/** Matches the names of columns that list a user's followers or followees. Such a column may hold a count instead. */
export const USER_LISTS: Partial<Record<string, RegExp>> = {
  follower: /^(followers|fans|subscribers|follower(ids|list))(ids?)?$/,
  followee:
    /^(followees|followings|subscriptions|friends|(followee|following|followed|friend)(ids|list))(ids?)?$/,
};

export function namesUserList(header: string): boolean {
  return Object.values(USER_LISTS).some((names) => names?.test(bareName(header)));
}

export function rolesOf(table: TableKind, undirected = false): ColumnRole[] {
  return table === 'follows' && undirected ? FRIENDSHIP_ROLES : ROLES[table];
}

/** Lower-cases a name and strips its punctuation, so that `User ID`, `user_id` and `userId` compare as equal. */
export function bareName(header: string): string {
  return header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Splits `event_properties.productId` into event, properties, product and id. */
export function wordsOf(header: string): string[] {
  return (
    header
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** Tells by a column's name whether it holds the id of the original post that a row reposts. */
export function namesOriginal(header: string): boolean {
  return idTiers([], REPOSTED).flat().includes(bareName(header));
}
