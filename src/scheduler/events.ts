/** What the scheduler tells those who watch it. */
export type SchedulerEvent =
  | { readonly kind: 'executorAdded' | 'executorLost'; readonly executorId: string }
  | { readonly kind: 'jobStarted'; readonly jobId: number; readonly stages: number }
  | { readonly kind: 'jobEnded'; readonly jobId: number; readonly succeeded: boolean }
  | ({
      readonly kind: 'taskStarted' | 'taskEnded';
      readonly jobId: number;
      readonly executorId: string;
    } & StageProgress);

export interface StageProgress {
  readonly stageId: number;
  readonly done: number;
  readonly running: number;
  readonly total: number;
}

export type Listener = (event: SchedulerEvent) => void;
