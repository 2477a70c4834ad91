import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Figure } from "../../report/report";
import { useLayout } from "../parts/layout";
import { ShownValue } from "./ShownValue";

const useStyles = makeStyles({
  list: { ...typographyStyles.caption1, margin: 0, display: "flex", flexDirection: "column", gap: "4px" },
  line: { display: "flex", flexWrap: "wrap", justifyContent: "space-between", columnGap: "12px" },
  label: { flex: "1 1 40%", color: tokens.colorNeutralForeground2 },
  value: { margin: "0 0 0 auto", textAlign: "right", fontWeight: tokens.fontWeightSemibold },
  note: { flexBasis: "100%" },
  tiles: { margin: 0, display: "flex", flexWrap: "wrap", gap: "8px" },
  tile: { flex: "1 1 40%", padding: "8px 10px", display: "flex", flexDirection: "column", gap: "2px" },
  tileValue: { ...typographyStyles.subtitle2, margin: 0 },
  answer: { flexBasis: "100%", padding: "10px 12px", backgroundColor: tokens.colorBrandBackground2 },
  answerValue: { ...typographyStyles.title2, color: tokens.colorBrandForeground2 },
  answerNote: { color: tokens.colorNeutralForeground2 },
});

/** A line a figure: its label, its value, and any note below. */
export function Figures({ figures }: { figures: readonly Figure[] }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  return (
    <dl className={styles.list}>
      {figures.map(({ label, value, format, note }, k) => (
        <div key={k} className={styles.line}>
          <dt className={styles.label}>{label}</dt>
          <dd className={styles.value}>
            <ShownValue value={value} format={format} />
          </dd>
          {note && <dd className={mergeClasses(layout.quiet, styles.note)}>{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** The answer, large, and the figures that go with it as tiles. */
export function Headline({ figures }: { figures: readonly Figure[] }): ReactElement | null {
  const styles = useStyles();
  const layout = useLayout();
  if (figures.length === 0) return null;
  return (
    <dl className={styles.tiles}>
      {figures.map(({ label, value, format, note }, k) => {
        const small = mergeClasses(layout.quiet, k === 0 && styles.answerNote);
        return (
          <div key={k} className={mergeClasses(layout.card, styles.tile, k === 0 && styles.answer)}>
            <dt className={small}>{label}</dt>
            <dd className={mergeClasses(styles.tileValue, k === 0 && typeof value === "number" && styles.answerValue)}>
              <ShownValue value={value ?? "n/a"} format={format} />
            </dd>
            {note && <dd className={small}>{note}</dd>}
          </div>
        );
      })}
    </dl>
  );
}
