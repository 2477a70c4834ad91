import { Button, makeStyles, Spinner, tokens } from "@fluentui/react-components";
import { lazy, Suspense, useState, type ReactElement } from "react";
import type { ChartBlock } from "../../report/report";
import { useLayout } from "../parts/layout";
import { chartTable } from "./chartText";
import { ReportTable } from "./ReportTable";

/** The charting library is large, so it loads with the first chart. If it cannot, the figures stand in. */
const Plot = lazy(() =>
  import(/* webpackChunkName: "charts" */ "./Plot").then(
    ({ Plot: loaded }) => ({ default: loaded }),
    () => ({ default: ({ chart }: { chart: ChartBlock }) => <ReportTable {...chartTable(chart)} /> }),
  ),
);

const useStyles = makeStyles({
  head: { display: "flex", alignItems: "baseline", justifyContent: "space-between", gap: "8px" },
  toggle: { flexShrink: 0, minWidth: 0, padding: "2px 4px", color: tokens.colorBrandForegroundLink },
  waiting: { height: "210px" },
});

/** A chart, which turns into the table of its figures on request. */
export function Chart({ chart, heading }: { chart: ChartBlock; heading: ReactElement }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const [asTable, setAsTable] = useState(false);
  const other = asTable ? "Show chart" : "Show figures";
  return (
    <div className={layout.tight}>
      <div className={styles.head}>
        {heading}
        <Button
          size="small"
          appearance="transparent"
          className={styles.toggle}
          aria-label={`${other}: ${chart.title}`}
          onClick={() => setAsTable(!asTable)}
        >
          {other}
        </Button>
      </div>
      {asTable ? (
        <ReportTable {...chartTable(chart)} />
      ) : (
        <Suspense fallback={<Spinner size="small" className={styles.waiting} aria-label="Drawing the chart" />}>
          <Plot chart={chart} />
        </Suspense>
      )}
    </div>
  );
}
