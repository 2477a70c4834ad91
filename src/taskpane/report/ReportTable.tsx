import { Button, makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { Fragment, useState, type ReactElement } from "react";
import type { TableBlock, Value } from "../../report/report";
import { useLayout } from "../parts/layout";
import { counted } from "../parts/wording";
import { ShownValue } from "./ShownValue";

const FIRST_ROWS = 25;
/** So few are not worth a button. */
const FEW_MORE_ROWS = 10;
const MORE_ROWS = 200;
/** Text longer than this is a sentence, and needs a wide column. */
const SHORT_TEXT = 60;
/** More columns than this do not fit a narrow pane. */
const FEW_COLUMNS = 5;
const LONGEST_BESIDE_FIGURES = 16;

const useStyles = makeStyles({
  /** The shade at the right shows only while there is more to scroll to: the first layer scrolls in to cover it. */
  scroller: {
    overflowX: "auto",
    position: "relative",
    backgroundImage: `linear-gradient(${tokens.colorNeutralBackground1} 0 0), linear-gradient(to left, ${tokens.colorNeutralStroke1}, transparent)`,
    backgroundAttachment: "local, scroll",
    backgroundPosition: "right",
    backgroundSize: "10px 100%",
    backgroundRepeat: "no-repeat",
  },
  table: { ...typographyStyles.caption1, width: "100%", borderCollapse: "collapse", overflowWrap: "normal" },
  cell: {
    padding: "5px 0 5px 8px",
    textAlign: "left",
    verticalAlign: "top",
    fontWeight: tokens.fontWeightRegular,
    borderBottom: `1px solid ${tokens.colorNeutralStroke3}`,
    ":first-child": { paddingLeft: 0 },
  },
  header: {
    verticalAlign: "bottom",
    fontWeight: tokens.fontWeightSemibold,
    color: tokens.colorNeutralForeground2,
    borderBottom: `1px solid ${tokens.colorNeutralStroke1}`,
  },
  joined: { borderBottomStyle: "none", paddingBottom: 0 },
  remark: { paddingTop: 0, color: tokens.colorNeutralForeground3 },
  right: { textAlign: "right" },
  wide: { minWidth: "150px" },
  /** Text that wraps out of sight would make the rows in sight tall for no visible reason. */
  unbroken: { whiteSpace: "nowrap" },
  pinned: {
    position: "sticky",
    left: 0,
    minWidth: "72px",
    paddingRight: "4px",
    backgroundColor: tokens.colorNeutralBackground1,
  },
});

/** Beside several figures there is no room for a column of remarks, so each goes below its row. */
function endsInRemarks({ columns, rows }: Omit<TableBlock, "kind">): boolean {
  const last = columns.length - 1;
  if (last < 3 || last > FEW_COLUMNS || columns[last].format !== "text") return false;
  return rows.some((row) => String(row[last]).length > LONGEST_BESIDE_FIGURES);
}

export function ReportTable(table: Omit<TableBlock, "kind">): ReactElement {
  const { title, rows } = table;
  const remarks = endsInRemarks(table) ? table.columns.at(-1) : undefined;
  const columns = remarks ? table.columns.slice(0, -1) : table.columns;
  const remarkOf = (row: readonly Value[]): Value => (remarks ? (row[columns.length] ?? null) : null);
  const styles = useStyles();
  const layout = useLayout();
  const long = rows.length > FIRST_ROWS + FEW_MORE_ROWS;
  const [count, setCount] = useState(FIRST_ROWS);
  const scrolls = columns.length > FEW_COLUMNS;
  const shown = long ? rows.slice(0, count) : rows;
  const left = rows.length - shown.length;
  const classes = columns.map(({ format }, k) =>
    mergeClasses(
      styles.cell,
      k > 0 && format !== "text" && styles.right,
      shown.some((row) => String(row[k]).length > SHORT_TEXT) && styles.wide,
      scrolls && k === 0 && styles.pinned,
    ),
  );
  if (rows.length === 0) return <p className={layout.quiet}>None.</p>;
  return (
    <>
      {/* Focusable, so that the arrow keys can scroll a table that is wider than the pane. */}
      <div className={styles.scroller} role="group" aria-label={title} tabIndex={0}>
        <table className={styles.table}>
          <thead>
            <tr>
              {columns.map(({ name }, k) => (
                <th key={k} scope="col" className={mergeClasses(classes[k], styles.header)}>
                  {name || <span className={layout.spoken}>Item</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, r) => (
              <Fragment key={r}>
                <tr>
                  {columns.map(({ format }, k) => (
                    <td
                      key={k}
                      className={mergeClasses(
                        classes[k],
                        scrolls && k > 1 && styles.unbroken,
                        !!remarkOf(row) && styles.joined,
                      )}
                    >
                      <ShownValue brief value={row[k] ?? null} format={format} />
                    </td>
                  ))}
                </tr>
                {!!remarkOf(row) && (
                  <tr>
                    <td colSpan={columns.length} className={mergeClasses(styles.cell, styles.remark)}>
                      {remarks!.name}: {remarkOf(row)}
                    </td>
                  </tr>
                )}
              </Fragment>
            ))}
          </tbody>
        </table>
      </div>
      {long && (
        <Button
          size="small"
          className={layout.start}
          onClick={() => setCount(left > 0 ? count + MORE_ROWS : FIRST_ROWS)}
        >
          {left > 0 ? `Show ${counted(Math.min(left, MORE_ROWS), "more row")}` : "Show fewer rows"}
        </Button>
      )}
    </>
  );
}
