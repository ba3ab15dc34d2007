import type { InstanceInfo, Timetable } from "../core.ts";
import { formatNumber } from "../ui/format.ts";
import { describeLateness, placedJob } from "./jobs.ts";

const NUMBERS = { start: "Start", end: "End", due: "Due", cost: "Cost" };
const NUMBER_KEYS = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];

/** All that a Gantt chart shows, as text. */
export function ScheduleTable({ info, timetable }: { info: InstanceInfo; timetable: Timetable }) {
  const jobs = timetable.sequences.flat().map((job) => placedJob(info, timetable, job));
  return (
    <table class="table">
      <thead>
        <tr>
          <th>Machine</th>
          <th>Job</th>
          {NUMBER_KEYS.map((key) => (
            <th key={key} class="number">
              {NUMBERS[key]}
            </th>
          ))}
          <th>Ends</th>
        </tr>
      </thead>
      <tbody>
        {jobs.map((job) => (
          <tr key={job.job}>
            <td>{info.machines[job.machine]}</td>
            <td>{job.name}</td>
            {NUMBER_KEYS.map((key) => (
              <td key={key} class="number">
                {formatNumber(job[key])}
              </td>
            ))}
            <td>{describeLateness(job.lateness)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
