import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { seededDraw } from '../../src/explain/random';
import { until } from '../support/client';
import { runCommand, startCommand } from '../support/command';
import { folderOf, scratchFolder } from '../support/folders';

const ALGORITHMS = ['GREEDY', 'EXHAUSTIVE', 'MOST_POPULAR', 'RANDOM', 'BEST'];

const proxi = (args, env = {}) => runCommand([...args, '--store', 'memory'], env);

/** The texts in a chart, which must be well-formed XML. */
function textsIn(svg) {
  const texts: string[] = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('text', (text) => texts.push(text));
  parser.write(svg).close();
  return texts;
}

async function evaluate(folder, args: string[] = [], env = {}) {
  const out = join(scratchFolder(), 'study');
  const { code, stdout, stderr } = await proxi(['evaluate', folder, '--out', out, ...args], env);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/Ctrl-C stops it\.\n$/)]);
  const read = (name) => readFileSync(join(out, name), 'utf8');
  return {
    lines: stdout.split('\n'),
    read,
    charts: readdirSync(out).filter((name) => name.endsWith('.svg')),
    texts: (name) => textsIn(read(name)),
    table: (name) => parse<Record<string, never>>(read(name), { bom: true, columns: true, cast: true }),
  };
}

const day = (number) => new Date(Date.UTC(2024, 0, number)).toISOString().replace('.000', '');

/** Each star acts first on the days given, and some of its 12 fans follow up the next day. */
const STARS = { ann: [1, 3, 5, 11], bob: [1, 3, 13], cy: [3, 5], dee: [15, 17, 19, 21, 23] };
const ACTIONS_A_DAY = 6;
const log = ['user,action,time'];
const [follows, users, actions] = [['follower,followee'], ['id,city,job,pet'], ['id,genre,mood']];
const draw = seededDraw(1);
for (const [star, days] of Object.entries(STARS)) {
  const fans = Array.from({ length: 12 }, (_, fan) => `${star}-fan${fan}`);
  follows.push(...fans.map((fan) => `${fan},${star}`));
  users.push(...fans.map((fan) => `${fan},c${draw(3)},j${draw(3)},p${draw(2)}`));
  for (const action of days.flatMap((on) => Array.from({ length: ACTIONS_A_DAY }, (_, at) => ({ on, at })))) {
    const id = `${star}-${action.on}-${action.at}`;
    actions.push(`${id},g${draw(4)},m${draw(3)}`);
    const takers = fans.filter((_, fan) => (fan + action.at) % 3 > 0);
    log.push(`${star},${id},${day(action.on)}`, ...takers.map((fan) => `${fan},${id},${day(action.on + 1)}`));
  }
}
const club = folderOf({
  'log.csv': log.join('\n'),
  'follows.csv': follows.join('\n'),
  'users.csv': users.join('\n'),
  'actions.csv': actions.join('\n'),
  'dataset.json': { name: '=R&D <club>', generated: true },
});

const explain = async (...args) => JSON.parse((await proxi(['explain', club, '--json', ...args])).stdout);

describe('on a small dataset', () => {
  let study: Awaited<ReturnType<typeof evaluate>>;
  beforeAll(async () => (study = await evaluate(club, ['--top', '3', '--holdout', day(10)])));

  test.each([
    ['dee', 'GREEDY', 2, 3],
    ['ann', 'EXHAUSTIVE', 6, 4],
    ['bob', 'MOST_POPULAR', 6, 1],
    ['dee', 'RANDOM', 10, 3],
    ['ann', 'BEST', 6, 3],
  ])('%s by %s at k = %d and l = %d equals proxi explain', async (influencerId, algorithm, k, l) => {
    const args = ['--user', influencerId, '--algorithm', algorithm, '-k', k, '-l', l].map(String);
    const { coverage, followupCount } = await explain(...args);
    expect(coverage).toBeGreaterThan(0);
    expect(study.table('trials.csv')).toContainEqual(
      expect.objectContaining({ influencerId, algorithm, k, l, coverage, followupCount, gaveUp: 'false' }),
    );
  });

  test.each([
    ['by-k.csv', [1, 2, 4, 6, 8, 10].map((k) => [k, 3])],
    ['by-l.csv', [1, 2, 3, 4, 5].map((l) => [6, l])],
  ])('%s holds the medians of the top influencers', (name, sizes) => {
    const trials = study.table('trials.csv');
    const expected = sizes.flatMap(([k, l]) =>
      ALGORITHMS.map((algorithm) => {
        const alike = trials.filter(
          (trial) => trial.algorithm === algorithm && trial.k === k && trial.l === l,
        );
        expect(alike.map((trial) => trial.influencerId)).toEqual(['dee', 'ann', 'bob']);
        const middle = (column) => alike.map((trial) => trial[column]).sort((a, b) => a - b)[1];
        const medians = { medianCoverage: middle('coverage'), medianMilliseconds: middle('milliseconds') };
        return { algorithm, k, l, finishedCount: 3, gaveUpCount: 0, ...medians };
      }),
    );
    expect(study.table(name)).toEqual(expected);
  });

  test('the holdout ranks on the earlier period, and leaves out who has nothing later', async () => {
    const [ann, bob] = await Promise.all(
      ['ann', 'bob'].map((user) => explain('--user', user, '--algorithm', 'best', '--holdout', day(10))),
    );
    const later = (name) =>
      study
        .table('holdout-trials.csv')
        .filter(({ algorithm }) => algorithm === name)
        .map(({ laterCoverage }) => laterCoverage);
    const gains = later('BEST').map((coverage, at) => coverage - later('GREEDY')[at]);
    expect(later('BEST')).toEqual([ann.holdout.coverage, bob.holdout.coverage]);
    expect(study.table('holdout.csv').at(-1)).toEqual({
      algorithm: 'BEST',
      finishedCount: 2,
      gaveUpCount: 0,
      medianCoverage: (ann.coverage + bob.coverage) / 2,
      medianLaterCoverage: (ann.holdout.coverage + bob.holdout.coverage) / 2,
      aboveGreedyCount: gains.filter((gain) => gain > 0).length,
      belowGreedyCount: gains.filter((gain) => gain < 0).length,
    });
    expect(study.lines).toContain(
      "Left out for having no later followups: 1 of that period's top 3 influencers",
    );
  });

  test.each(['DISTINCTIVE', 'GREEDY'])("%s's lifts are those of proxi explain", async (algorithm) => {
    const { rows, coverage, networkCoverage, holdout } = await explain(
      '--user',
      'ann',
      '--algorithm',
      algorithm,
      '--holdout',
      day(10),
    );
    const lift = (table) => (rows.length > 0 ? table.coverage / table.networkCoverage : '');
    expect(study.table('lift-trials.csv')).toContainEqual({
      influencerId: 'ann',
      algorithm,
      gaveUp: 'false',
      rowCount: rows.length,
      featureCount: rows.flatMap((row) => row.features).length,
      coverage,
      networkCoverage,
      lift: lift({ coverage, networkCoverage }),
      laterCoverage: holdout.coverage,
      laterNetworkCoverage: holdout.networkCoverage,
      laterLift: lift(holdout),
    });
  });

  test('the distribution is of all influencers, and the summary runs no formula', () => {
    expect(study.table('distribution.csv')).toEqual(
      [96, 144, 192, 240].map((followupCount) => ({ followupCount, influencerCount: 1 })),
    );
    const [summary] = study.table('summary.csv');
    expect(summary).toMatchObject({ dataset: "'=R&D <club>", earlierEventShare: 0.5, slope: 0, alpha: '' });
    expect(summary.loadedPeakBytes).toBeGreaterThan(10e6);
    expect(summary.peakBytes).toBeGreaterThanOrEqual(summary.loadedPeakBytes);
  });

  test('each chart is an SVG that stands alone, and names the dataset as generated', () => {
    expect(study.charts).toHaveLength(7);
    for (const name of study.charts) {
      expect(study.texts(name)).toContainEqual(expect.stringMatching(/: =R&D <club> \(generated\)$/));
      expect(study.read(name)).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
      expect(study.read(name)).not.toMatch(/href|NaN|Nothing to show/);
    }
    expect(study.texts('time-by-l.svg')).toEqual(
      expect.arrayContaining([
        ...ALGORITHMS,
        'Features in each explanation (l)',
        'Median milliseconds, log scale',
      ]),
    );
  });
});

test('searches that give up are counted, and give no figure', async () => {
  const study = await evaluate(club, ['--top', '2', '--holdout', day(10)], { PROXI_SEARCH_BUDGET: '1' });
  const gaveUp = { algorithm: 'EXHAUSTIVE', finishedCount: 0, gaveUpCount: 2, medianCoverage: '' };
  expect(study.table('by-l.csv')).toContainEqual({ ...gaveUp, k: 6, l: 3, medianMilliseconds: '' });
  expect(study.table('lift.csv')).toContainEqual(
    expect.objectContaining({
      algorithm: 'EXHAUSTIVE',
      noRowsCount: 0,
      comparedCount: 0,
      medianLaterLift: '',
      gaveUpCount: 2,
    }),
  );
  expect(study.texts('coverage-by-l.svg')).toContain('2 gave up');
  const count = [...study.table('trials.csv'), ...study.table('holdout-trials.csv')].filter(
    (trial) => trial.gaveUp === 'true' && trial.coverage === '',
  ).length;
  expect(study.lines).toContain(
    `EXHAUSTIVE gave up on ${count} of 22 searches (PROXI_SEARCH_BUDGET). Its medians are of the rest.`,
  );
});

test('a table that fails later stays in the median, and all algorithms are judged on the same people', async () => {
  // Each star has four actions in each period, of these genres, and five fans who follow them all up.
  const GENRES = {
    lasting: ['aaaa', 'aaaa'],
    fading: ['bbbb', 'cccc'],
    plain: ['cccc', 'cccc'],
    ...Object.fromEntries([...'123456789'].map((number) => [`plain${number}`, ['cccc', 'cccc']])),
  };
  const [log, actions] = [['user,action,time,via'], ['id,genre,kind,size']];
  for (const [star, periods] of Object.entries(GENRES)) {
    for (const [at, genre] of [...periods.join('')].entries()) {
      const [action, on] = [`${star}-${at}`, at < 4 ? 1 : 11];
      actions.push(`${action},${genre},film,long`);
      log.push(`${star},${action},${day(on)},`);
      for (const fan of 'vwxyz') log.push(`${fan},${action},${day(on + 1)},${star}`);
    }
  }
  const folder = folderOf({ 'log.csv': log.join('\n'), 'actions.csv': actions.join('\n') });
  const study = await evaluate(folder, ['--top', '3', '--holdout', day(10)]);

  // Genres a and b each have a twelfth of the earlier followups. Later a has the same, and b none.
  const figures = {
    gaveUpCount: 0,
    comparedCount: 2,
    medianLift: expect.closeTo(12),
    medianLaterLift: expect.closeTo((12 + 0) / 2),
    medianLaterCoverage: 0.5,
    heldCount: 1,
    emptyLaterCount: 1,
  };
  expect(study.table('lift.csv')).toEqual(
    expect.arrayContaining([
      { algorithm: 'GREEDY', noRowsCount: 0, medianFeatureCount: 3, ...figures },
      { algorithm: 'DISTINCTIVE', noRowsCount: 1, medianFeatureCount: 1, ...figures },
    ]),
  );
  expect(study.lines).toContainEqual(expect.stringMatching(/^DISTINCTIVE has rows for 2 of 3 influencers/));
  expect(study.lines).toContainEqual(
    expect.stringMatching(/^DISTINCTIVE +2 +1 +12\.0× +6\.00× +50\.0% +1 +1$/),
  );
  expect(study.table('verdicts.csv')[0]).toEqual({
    verdict: 'RECORDED',
    influencerCount: 12,
    topInfluencerCount: 3,
  });
});

describe('the verdicts, on times by the month', () => {
  // Two strangers act a month before each star and two a month after. The fans of one star all come after.
  const FANS_AFTER = { copied: 4, early: 2 };
  const [log, follows] = [
    ['user,action,time', 'lone,rare,2024-01-01', 'fan0,rare,2024-02-01'],
    ['follower,followee', 'fan0,lone'],
  ];
  for (const [star, after] of Object.entries(FANS_AFTER)) {
    // Each action has fans of its own, because the same few would count as a habit.
    for (let fan = 0; fan < 48; fan++) follows.push(`fan${fan},${star}`);
    for (let at = 0; at < 12; at++) {
      const event = (user, month) => log.push(`${user},${star}${at},2024-0${month}-01`);
      event(star, 2);
      for (let other = 0; other < 4; other++) {
        event(`fan${4 * at + other}`, other < after ? 3 : 1);
        event(`stranger${other}`, other < 2 ? 3 : 1);
      }
    }
  }
  const folder = folderOf({ 'log.csv': log.join('\n'), 'follows.csv': follows.join('\n') });
  const counts = (study) => study.table('verdicts.csv').map(Object.values);
  const FIVE_WEEKS = 35 * 86_400;

  test('a week tests nobody, and the study names a window that would do', async () => {
    const study = await evaluate(folder, ['--top', '1']);
    expect(counts(study).at(-1)).toEqual(['TOO_LITTLE_DATA', 3, 1]);
    expect(study.table('summary.csv')).toMatchObject([
      { windowSeconds: 604_800, suggestedWindowSeconds: FIVE_WEEKS },
    ]);
    expect(study.lines).toContainEqual(expect.stringContaining('Try --window 5weeks'));
  });

  test('that window tells them apart', async () => {
    const study = await evaluate(folder, ['--top', '1', '--window', '5weeks']);
    expect(counts(study)).toEqual([
      ['RECORDED', 0, 0],
      ['BEYOND_CHANCE', 1, 1],
      ['WITHIN_CHANCE', 1, 0],
      ['TOO_LITTLE_DATA', 1, 0],
    ]);
    expect(study.table('summary.csv')).toMatchObject([
      { windowSeconds: FIVE_WEEKS, suggestedWindowSeconds: '' },
    ]);
    expect(study.lines).toContain('Evidence from timing, with a window of 5 weeks');
    expect(study.lines.join()).not.toContain('too coarse');
  });
});

describe('with little to study', () => {
  const tiny = (name, days) =>
    folderOf({
      'log.csv': [['user', 'action', 'time'], ...days.map((on, user) => [`u${user}`, 'a', day(on)])],
      'follows.csv': 'follower,followee\nu1,u0\n',
      'dataset.json': { name },
    });

  test.each([
    ['distinct', [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 8, 0.7],
    ['tied', [1, 2, 2, 2, 2, 2, 2, 2, 3, 4], 3, 0.8],
    ['late', [1, 2, 2, 2], 2, 0.25],
  ])('the split of %s times is the nearest to 70%%', async (name, days, from, earlierEventShare) => {
    const study = await evaluate(tiny(name, days));
    expect(study.table('summary.csv')).toMatchObject([{ holdoutFrom: day(from), earlierEventShare }]);
    expect(study.table('by-k.csv').map((row) => row.medianCoverage)).toEqual(Array(30).fill(0));
  });

  test.each([
    ['empty', []],
    ['instant', [1, 1]],
  ])('an %s log gives tables with just a header, and charts that say so', async (name, days) => {
    const study = await evaluate(tiny(name, days));
    expect(study.lines.slice(0, 5)).toEqual([
      `${name}: nobody has a followup, so there is nothing to mine.`,
      '',
      'No holdout: the events cannot be split into two periods.',
      '',
      'Distribution: too few different followup counts for a fit.',
    ]);
    expect(study.read('distribution.csv')).toBe('\uFEFFfollowupCount,influencerCount\n');
    for (const chart of study.charts) expect(study.texts(chart)).toContain('Nothing to show');
  });
});

test('an --out that cannot be written is refused before the dataset is read', async () => {
  const taken = scratchFolder();
  mkdirSync(join(taken, 'holdout.svg'));
  const file = join(club, 'log.csv');
  for (const [out, path, reason] of [
    [file, file, 'it is a file'],
    [join(file, 'study'), join(file, 'study'), 'not a directory'],
    [taken, join(taken, 'holdout.svg'), 'illegal operation on a directory'],
  ]) {
    expect(await proxi(['evaluate', club, '--out', out])).toEqual({
      code: 1,
      stdout: '',
      stderr: `error: Cannot write to ${path}: ${reason}. Choose another --out.\n`,
    });
  }
});

test('Ctrl-C stops the study and writes nothing', async () => {
  const out = scratchFolder();
  const command = startCommand(['evaluate', '--store', 'memory', '--out', out]);
  await until(() => command.output.stderr.includes('Ctrl-C'));
  const stderr = expect.stringMatching(/Ctrl-C stops it\.\n$/);
  expect(await command.stop('SIGINT')).toEqual({ code: 130, stdout: '', stderr });
  expect(readdirSync(out)).toEqual([]);
});
