/** This is true under `npm run test:quick`, which needs no program but Node. */
export const isQuickRun = process.env.TEST_QUICK === 'true';

export function refuseInQuickRun(program: string, wrapper: string): void {
  if (isQuickRun) throw new Error(`A quick test may not start ${program}. Put this test inside ${wrapper}.`);
}
