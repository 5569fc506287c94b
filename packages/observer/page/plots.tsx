import { useEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import type { Sample, ThreadSample } from "../src/reports.ts";
import { megabytes, percent, short, threadName, timeOf, whole } from "./format.ts";
import { Badge, Note, Panel } from "./parts.tsx";

const HEIGHT = 130;
const MIN_SPAN_S = 30;

const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) =>
  [1, 2, 5].map((step) => step * 10 ** power),
).flat();

const METRICS = [
  { field: "utilization", title: "Utilisation", exact: percent, tick: percent, least: 1 },
  { field: "heapUsed", title: "Heap", exact: megabytes, tick: megabytes, least: 4e6 },
  { field: "processes", title: "Processes", exact: whole, tick: short, least: 4 },
  { field: "messages", title: "Messages a second", exact: whole, tick: short, least: 4 },
] as const;

type Thread = Pick<ThreadSample, "scheduler" | "taskThread">;

const nameOf = ({ scheduler, taskThread }: Thread) =>
  taskThread === undefined ? threadName(scheduler) : `task thread ${taskThread}`;

/** The main thread, then the schedulers, then the task threads. */
const rank = ({ scheduler, taskThread }: Thread) =>
  taskThread !== undefined ? 1000 + taskThread : typeof scheduler === "number" ? scheduler : -1;

/** Green, pink, olive, violet and teal. None is red, which would read as a fault. */
const TASK_HUES = [155, 340, 105, 295, 200];

/** Neighbouring schedulers get nearly opposite hues: the first two are blue and orange. */
function colourOf({ scheduler, taskThread }: Thread): string {
  if (taskThread !== undefined) {
    const lightness = Math.floor(taskThread / TASK_HUES.length) % 2 === 0 ? 0.68 : 0.52;
    return `oklch(${lightness} 0.16 ${TASK_HUES[taskThread % TASK_HUES.length]})`;
  }
  return typeof scheduler === "number"
    ? `oklch(0.64 0.16 ${(250 + scheduler * 167) % 360})`
    : "oklch(0.62 0 0)";
}

function spanOf(times: ArrayLike<number> = []): [number, number] {
  const last = times[times.length - 1] ?? Date.now() / 1000;
  return [Math.min(times[0] ?? last, last - MIN_SPAN_S), last];
}

/** A function, so that a redraw follows the theme. */
const themed = (variable: string) => () => getComputedStyle(document.body).getPropertyValue(variable);

interface PlotProps {
  metric: (typeof METRICS)[number];
  places: Thread[];
  samples: Sample[];
  onPoint(index: number | undefined): void;
}

function Plot({ metric, places, samples, onPoint }: PlotProps) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);

  useEffect(() => {
    const element = box.current as HTMLDivElement;
    const axis = { stroke: themed("--muted"), font: "11px system-ui", ticks: { show: false } };
    const grid = { stroke: themed("--line"), width: 1 };
    const options: uPlot.Options = {
      width: element.clientWidth,
      height: HEIGHT,
      padding: [8, 26, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, sync: { key: "time" } },
      hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
      scales: {
        x: { range: ({ data: [times] }) => spanOf(times) },
        // The room at the top keeps a line at 100% from being cut in half.
        y: { range: (_, __, most) => [0, Math.max(most, metric.least) * 1.06] },
      },
      axes: [
        {
          ...axis,
          grid: { show: false },
          size: 24,
          space: 80,
          values: (_, times) => times.map((s) => timeOf(s * 1000)),
        },
        {
          ...axis,
          grid,
          size: 62,
          space: 20,
          incrs: metric.field === "utilization" ? [0.25] : WHOLE_STEPS,
          values: (_, values) => values.map((value) => metric.tick(value)),
        },
      ],
      series: [
        {},
        ...places.map((place) => ({ stroke: colourOf(place), width: 1.75, points: { show: false } })),
      ],
    };
    const made = new uPlot(options, undefined, element);
    plot.current = made;
    const resizes = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      made.destroy();
    };
  }, [places.map(nameOf).join()]);

  useEffect(() => {
    const lineOf = (place: Thread) =>
      samples.map(
        ({ threads }) => threads.find((thread) => rank(thread) === rank(place))?.[metric.field] ?? null,
      );
    plot.current?.setData([samples.map(({ time }) => time / 1000), ...places.map(lineOf)]);
  }, [samples]);

  return (
    <figure>
      <figcaption>{metric.title}</figcaption>
      <div
        ref={box}
        role="img"
        aria-label={`${metric.title} of each thread over time; the table has the latest`}
      />
    </figure>
  );
}

/** The table is the plots' legend, and says the same to a screen reader. It follows the pointer. */
export function Threads({ samples, dedicated }: { samples: Sample[]; dedicated: number }) {
  const [pointedAt, setPointedAt] = useState<number>();
  const places = [
    ...new Map(samples.flatMap(({ threads }) => threads.map((thread) => [rank(thread), thread]))).values(),
  ];
  places.sort((a, b) => rank(a) - rank(b));
  const shown = samples[pointedAt ?? samples.length - 1];
  return (
    <Panel title="Threads" tools={shown && <span class="muted">at {timeOf(shown.time)}</span>}>
      <div class="plots">
        {METRICS.map((metric) => (
          <Plot key={metric.field} metric={metric} places={places} samples={samples} onPoint={setPointedAt} />
        ))}
      </div>
      <table class="legend">
        <thead>
          <tr>
            <th>Thread</th>
            {METRICS.map(({ field, title }) => (
              <th key={title} class={`number wraps ${field}`}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown?.threads
            .toSorted((a, b) => rank(a) - rank(b))
            .map((thread) => (
              <tr key={rank(thread)}>
                <td>
                  <span class="name">
                    <span class="swatch" style={{ background: colourOf(thread) }} />
                    {nameOf(thread)}
                  </span>{" "}
                  {thread.blocked && <Badge state={thread.scheduler === "task" ? "busy" : "blocked"} />}
                </td>
                {METRICS.map(({ field, exact }) => (
                  <td key={field} class={`number ${field}`}>
                    {thread[field] === null ? "–" : exact(thread[field])}
                  </td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
      {dedicated > 0 && (
        <Note>Processes on dedicated threads, which are not plotted: {whole(dedicated)}.</Note>
      )}
    </Panel>
  );
}
