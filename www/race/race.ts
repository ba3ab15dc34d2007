import type { Problem, Settings } from "../app/store.ts";
import type { History, InstanceInfo, Status, Timetable } from "../core.ts";
import { type Algorithm, narrate, type Run } from "./algorithms.ts";

export type Shown = "current" | "best";

/** Plain data, which stays valid after the runs have moved on or been freed. */
export interface LaneSnapshot {
  algorithm: Algorithm;
  status: Status;
  shown: Shown;
  timetable: Timetable;
  history: History;
  lastStep?: string;
}

export interface RaceSnapshot {
  info: InstanceInfo;
  lanes: LaneSnapshot[];
  iteration: number;
  finished: boolean;
  /** The latest time worth showing. It shrinks only by leaps, so that the time scale mostly holds still. */
  horizon: number;
}

interface Lane {
  algorithm: Algorithm;
  run: Run;
  iteration: number;
  stopped: boolean;
  seen?: LaneSnapshot;
}

/** Runs on one instance, kept in lockstep by iteration. It owns their handles. */
export class Race {
  private readonly lanes: Lane[];
  private horizon = 0;

  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    algorithms: Algorithm[],
  ) {
    this.lanes = algorithms.map((algorithm) => {
      const run = algorithm.start(problem.instance, settings);
      return { algorithm, run, iteration: 0, stopped: Boolean(run.status().stop) };
    });
  }

  /** The iteration of the lane that is furthest on. */
  get front(): number {
    return Math.max(...this.lanes.map((lane) => lane.iteration));
  }

  get finished(): boolean {
    return this.lanes.every((lane) => lane.stopped);
  }

  /** Works for about `milliseconds` to bring every running lane to iteration `goal`, and says if it did. */
  work(goal: number, milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    for (let lane = this.laggard(); lane && lane.iteration < goal; lane = this.laggard()) {
      const left = deadline - performance.now();
      if (left <= 0) return false;
      const completed = lane.run.advance(left, 1);
      lane.iteration += completed;
      if (completed === 0) lane.stopped = Boolean(lane.run.status().stop);
    }
    return true;
  }

  snapshot(shown: Shown): RaceSnapshot {
    const { info } = this.problem;
    const lanes = this.lanes.map((lane) => this.look(lane, shown));
    const makespan = Math.max(...lanes.map((lane) => lane.timetable.makespan));
    const lastDue = info.due.reduce((latest, due) => Math.max(latest, due), 0);
    // One due date far in the future must not squeeze all the bars into a corner.
    const needed = Math.max(makespan, Math.min(lastDue, 3 * makespan));
    if (needed > this.horizon || needed < 0.75 * this.horizon) this.horizon = needed * 1.04;
    const iteration = this.laggard()?.iteration ?? this.front;
    return { info, lanes, iteration, finished: this.finished, horizon: this.horizon || 1 };
  }

  free(): void {
    for (const lane of this.lanes) lane.run.free();
  }

  private laggard(): Lane | undefined {
    let last: Lane | undefined;
    for (const lane of this.lanes)
      if (!lane.stopped && (!last || lane.iteration < last.iteration)) last = lane;
    return last;
  }

  /** Within an iteration only the counters move, so the rest is reused and no chart is painted again. */
  private look(lane: Lane, shown: Shown): LaneSnapshot {
    const { algorithm, run, seen } = lane;
    const status = run.status();
    lane.stopped = Boolean(status.stop);
    const unchanged =
      seen?.shown === shown &&
      seen.status.iteration === status.iteration &&
      Boolean(seen.status.stop) === lane.stopped;
    lane.seen = unchanged
      ? { ...seen, status }
      : {
          algorithm,
          status,
          shown,
          timetable: run.timetable(shown),
          history: run.history(),
          lastStep: narrate(run, this.problem.info),
        };
    return lane.seen;
  }
}
