import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useEffect, useState, type ReactElement } from "react";
import { flushSync } from "react-dom";
import { Bar, CartesianGrid, ComposedChart, ErrorBar, Line, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { formatValue } from "../../report/format";
import type { ChartBlock } from "../../report/report";
import { useLayout } from "../parts/layout";
import { chartDescription, tickText } from "./chartText";
import { Figures } from "./Figures";

/** A row of the chart's data is only its position, by which every series is looked up. */
interface Point {
  readonly at: number;
}

const COLOURS = 6;
const DASHES = [undefined, "6 3", "2 3", "8 3 2 3"];
const MOST_BARS_ACROSS = 24;
const MOST_DOTS = 30;
const LONGEST_LABEL = 34;
const LEGEND_HEIGHT = 16;
const BOX_LABEL_WIDTH = 54;
/** Milliseconds between drawing one chart and the next. */
const PAUSE = 40;
const TICK = { fontSize: 11, fill: "var(--ink)" };

const useStyles = makeStyles({
  plot: {
    "--ink": tokens.colorNeutralForeground2,
    "--rule": tokens.colorNeutralStroke2,
    "--paper": tokens.colorNeutralBackground1,
    "--series0": tokens.colorCompoundBrandStroke,
    "--series1": tokens.colorPalettePumpkinBorderActive,
    "--series2": tokens.colorPaletteGreenBorderActive,
    "--series3": tokens.colorPalettePurpleBorderActive,
    "--series4": tokens.colorPalettePlatinumBorderActive,
    "--series5": tokens.colorPaletteMagentaBorderActive,
    "@media (forced-colors: active)": {
      "--ink": "CanvasText",
      "--rule": "GrayText",
      "--paper": "Canvas",
      "--series0": "Highlight",
      "--series1": "CanvasText",
      "--series2": "GrayText",
      "--series3": "LinkText",
      "--series4": "Mark",
      "--series5": "VisitedText",
    },
    "& *": { outlineStyle: "none" },
  },
  legend: { justifyContent: "center", columnGap: "12px", rowGap: 0 },
  tip: { maxWidth: "220px", fontSize: tokens.fontSizeBase200, boxShadow: tokens.shadow8 },
});

const colour = (k: number): string => `var(--series${k % COLOURS})`;

/** Lines differ in dash as well as colour, for those who cannot tell the colours apart. */
function dashOf({ series }: ChartBlock, k: number): string | undefined {
  return DASHES[series.slice(0, k).filter(({ mark }) => mark === "line").length % DASHES.length];
}

/** Names do not fit under the columns of a narrow pane, so those charts lie on their side. */
function liesOnSide({ type, categories, axis }: ChartBlock): boolean {
  if (type === "box" || type === "scatter" || axis.format !== "text") return false;
  return categories.length <= MOST_BARS_ACROSS && categories.join("").length > 24;
}

function crossesZero({ series }: ChartBlock): boolean {
  return series.some(({ values }) => values.some((value) => value !== null && value < 0));
}

function seriesMarks(chart: ChartBlock): ReactElement[] {
  const { type, series, categories, axis } = chart;
  return series.map(({ name, mark, values }, k) => {
    const shared = { name, dataKey: ({ at }: Point) => values[at], isAnimationActive: false };
    if (mark === "column" && type !== "scatter") {
      const stack = type === "stacked" ? { stackId: "all", stroke: "var(--paper)" } : {};
      return <Bar key={k} {...shared} {...stack} fill={colour(k)} maxBarSize={44} />;
    }
    const dotted =
      mark === "column" || ((type === "scatter" || axis.format === "text") && categories.length <= MOST_DOTS);
    return (
      <Line
        key={k}
        {...shared}
        stroke={colour(k)}
        strokeWidth={mark === "line" ? 2 : 0}
        strokeDasharray={dashOf(chart, k)}
        connectNulls={type === "scatter"}
        dot={dotted && { r: 3.5, fill: colour(k), strokeWidth: 0 }}
      />
    );
  });
}

/** The box runs between the quartiles, and the whiskers from the median to the extremes. */
function boxMarks({ series }: ChartBlock): ReactElement[] {
  const [least, lower, median, upper, most] = series.map(({ values }) => values.map((value) => value ?? NaN));
  const quartiles = ({ at }: Point): number[] => [lower[at], upper[at]];
  const whiskers = ({ at }: Point): number[] => [median[at] - least[at], most[at] - median[at]];
  return [
    <Bar
      key="box"
      dataKey={quartiles}
      fill={colour(0)}
      fillOpacity={0.45}
      stroke={colour(0)}
      maxBarSize={44}
      isAnimationActive={false}
    />,
    <Line
      key="median"
      dataKey={({ at }: Point) => median[at]}
      stroke="none"
      dot={{ r: 4, fill: "var(--ink)" }}
      isAnimationActive={false}
    >
      <ErrorBar dataKey={whiskers} direction="y" width={8} stroke="var(--ink)" isAnimationActive={false} />
    </Line>,
  ];
}

function axes(chart: ChartBlock, onSide: boolean): ReactElement[] {
  const { type, axis, categories, format } = chart;
  const shared = { tick: TICK, tickLine: false, stroke: "var(--rule)" };
  const fitted = type === "scatter" || type === "box";
  const numeric = { ...shared, type: "number", niceTicks: "snap125" } as const;
  const value = {
    ...numeric,
    axisLine: false,
    domain: fitted
      ? ["auto", "auto"]
      : ([least, most]: readonly [number, number]): [number, number] => [Math.min(0, least), Math.max(0, most)],
    tickFormatter: (tick: number) => tickText(tick, format),
  } as const;
  const label = (at: number): string => {
    const text = tickText(categories[at] ?? "", axis.format);
    return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
  };
  const byName = { ...shared, type: "category", dataKey: "at", tickFormatter: label } as const;
  const byNumber = {
    ...numeric,
    dataKey: ({ at }: Point) => categories[at],
    domain: ["auto", "auto"],
    tickFormatter: (tick: number) => tickText(tick, axis.format),
  } as const;
  if (onSide)
    return [
      <XAxis key="x" {...value} height={22} tickCount={4} />,
      <YAxis key="y" {...byName} width={108} interval={0} />,
    ];
  const title = axis.format === "text" ? undefined : { value: axis.name, position: "insideBottom" as const, ...TICK };
  return [
    <XAxis
      key="x"
      {...(type === "scatter" ? byNumber : byName)}
      label={title}
      height={title || type === "box" ? 38 : 22}
      interval={type === "box" ? 0 : "equidistantPreserveStart"}
      tick={type === "box" ? { ...TICK, width: BOX_LABEL_WIDTH } : TICK}
      minTickGap={12}
    />,
    <YAxis key="y" {...value} width="auto" />,
  ];
}

function Tip({ chart, at }: { chart: ChartBlock; at: number | undefined }): ReactElement | null {
  const styles = useStyles();
  const layout = useLayout();
  if (at === undefined) return null;
  const { axis, categories, format, series } = chart;
  const figures = series.map(({ name, values }) => ({ label: name, value: values[at], format }));
  return (
    <div className={mergeClasses(layout.card, layout.tight, styles.tip)}>
      <strong>{`${axis.name}: ${formatValue(categories[at], axis.format)}`}</strong>
      <Figures figures={figures.filter(({ value }) => value !== null)} />
    </div>
  );
}

function Legend({ chart }: { chart: ChartBlock }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  return (
    <div className={mergeClasses(layout.row, layout.quiet, styles.legend)}>
      {chart.type === "box"
        ? "Dot: median. Box: quartiles. Whiskers: least and most."
        : chart.series.map(({ name, mark }, k) => (
            <span key={k}>
              <svg width="22" height="10">
                {mark === "line" ? (
                  <path d="M0 6h18" stroke={colour(k)} strokeWidth={2} strokeDasharray={dashOf(chart, k)} />
                ) : (
                  <rect x="8" width="10" height="10" rx={chart.type === "scatter" ? 5 : 2} fill={colour(k)} />
                )}
              </svg>
              {name}
            </span>
          ))}
    </div>
  );
}

let turns: Promise<unknown> = Promise.resolve();

/** Charts are drawn one after another, since drawing several at once would freeze the pane. */
function useTurn(): boolean {
  const [due, setDue] = useState(false);
  useEffect(() => {
    turns = turns.then(() => new Promise((done) => setTimeout(done, PAUSE))).then(() => flushSync(() => setDue(true)));
  }, []);
  return due;
}

export function Plot({ chart }: { chart: ChartBlock }): ReactElement {
  const styles = useStyles();
  const { type, categories, series } = chart;
  const due = useTurn();
  const onSide = liesOnSide(chart);
  const bars = type === "stacked" ? 1 : series.filter(({ mark }) => mark === "column").length;
  const height = onSide ? 30 + categories.length * Math.max(30, 8 + 11 * bars) : 190;
  if (!due) return <div style={{ height: height + LEGEND_HEIGHT }} />;
  return (
    <div className={styles.plot} role="img" aria-label={chartDescription(chart)}>
      <ComposedChart
        responsive
        style={{ width: "100%", height }}
        data={categories.map((_, at): Point => ({ at }))}
        layout={onSide ? "vertical" : "horizontal"}
        margin={{ top: 8, right: 14, bottom: 2, left: 0 }}
        stackOffset="sign"
        barGap={0}
        barCategoryGap="14%"
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--rule)" strokeOpacity={0.6} vertical={onSide} horizontal={!onSide} />
        {axes(chart, onSide)}
        {crossesZero(chart) && <ReferenceLine {...(onSide ? { x: 0 } : { y: 0 })} stroke="var(--ink)" />}
        {type === "box" ? boxMarks(chart) : seriesMarks(chart)}
        <Tooltip
          isAnimationActive={false}
          content={({ payload }) => <Tip chart={chart} at={(payload[0]?.payload as Point | undefined)?.at} />}
        />
      </ComposedChart>
      <Legend chart={chart} />
    </div>
  );
}
