import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { settingsSchema } from '../../src/input/settings';
import { readWhole } from './folders';
import { RECIPES } from './sources/recipe-page';

const manual = readFileSync(join(__dirname, '../../docs/input.md'), 'utf8');

test('the ratings recipe of the manual', async () => {
  const { log, follows, actions, users, warnings } = await readWhole({
    'ratings.csv': `userId,movieId,rating,timestamp
1,296,5.0,1147880044
2,296,4.0,1147966444
3,296,4.5,1148052844
1,318,4.0,1147880200
2,318,5.0,1148139244
`,
    'movies.csv': `movieId,title,genres
296,Pulp Fiction (1994),Comedy|Crime|Drama|Thriller
318,"Shawshank Redemption, The (1994)",Crime|Drama
`,
    'users.csv': `userId,gender,age,zip
1,M,41,02139
2,F,27,94110
3,F,31,10027
`,
    'trust.csv': `source,target
2,1
3,2
`,
    'dataset.json': RECIPES.get('A ratings export')!,
  });
  expect(log).toEqual([
    ['1', '296', '2006-05-17T15:34:04Z', null],
    ['2', '296', '2006-05-18T15:34:04Z', null],
    ['3', '296', '2006-05-19T15:34:04Z', null],
    ['1', '318', '2006-05-17T15:36:40Z', null],
    ['2', '318', '2006-05-20T15:34:04Z', null],
  ]);
  expect(follows).toEqual([
    ['2', '1', null],
    ['3', '2', null],
  ]);
  expect(actions['318']).toEqual({ name: 'Shawshank Redemption, The (1994)', genres: ['Crime', 'Drama'] });
  expect(users['2']).toEqual({ name: null, gender: ['F'], age: ['27'] });
  expect(warnings).toEqual([]);
});

test('the repost recipe of the manual', async () => {
  const { log, actions, users, warnings } = await readWhole({
    'tweets.csv': `tweet_id,user_id,created_at,retweeted_status_id,retweeted_user_id
1050118621198921728,11,Wed Oct 10 20:19:24 +0000 2018,,
1050120038617251841,12,Wed Oct 10 20:25:02 +0000 2018,1050118621198921728,11
1050139093214347266,13,Wed Oct 10 21:40:45 +0000 2018,1050118621198921728,11
`,
    'posts.csv': `tweet_id,hashtags,lang
1050118621198921728,jazz live,en
`,
    'users.csv': `user_id,screen_name,country
11,ada,GB
12,ben,PT
13,cem,DE
`,
    'dataset.json': RECIPES.get('A repost export')!,
  });
  expect(log).toEqual([
    ['11', '1050118621198921728', '2018-10-10T20:19:24Z', null],
    ['12', '1050118621198921728', '2018-10-10T20:25:02Z', '11'],
    ['13', '1050118621198921728', '2018-10-10T21:40:45Z', '11'],
  ]);
  expect(actions).toEqual({
    '1050118621198921728': { name: null, hashtags: ['jazz', 'live'], lang: ['en'] },
  });
  expect(users['12']).toEqual({ name: 'ben', country: ['PT'] });
  expect(warnings).toEqual([]);
});

test('the manual names every key of dataset.json', () => {
  expect(Object.keys(settingsSchema.shape).filter((key) => !manual.includes(`| \`${key}\``))).toEqual([]);
});
