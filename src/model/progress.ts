/** Long work calls this to report how far its current stage has come. */
export type Progress = (stage: string, done: number, total: number) => void;
