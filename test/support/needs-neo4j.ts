import { missingPrerequisite } from '../../src/store/local/prerequisites';
import { describeUnlessMissing } from './describe-unless-missing';
import { isQuickRun } from './quick';

/** `describe` for tests that need a local Neo4j. */
export const describeWithNeo4j = describeUnlessMissing(isQuickRun ? null : missingPrerequisite());
