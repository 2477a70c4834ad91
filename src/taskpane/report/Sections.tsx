import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { memo, type ReactElement } from "react";
import type { Block, Section } from "../../report/report";
import { Callout } from "../parts/Callout";
import { Fold } from "../parts/Fold";
import { useLayout } from "../parts/layout";
import { Chart } from "./Chart";
import { Figures } from "./Figures";
import { ReportTable } from "./ReportTable";

const OPEN_SECTIONS = 3;
const STATUS_OF_TONE = { good: "good", warning: "warning", bad: "error" } as const;

const useStyles = makeStyles({
  text: { ...typographyStyles.caption1, margin: 0, color: tokens.colorNeutralForeground2 },
  title: { ...typographyStyles.caption1Strong, margin: 0, color: tokens.colorNeutralForeground2 },
});

function BlockView({ block, section }: { block: Block; section: string }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  if (block.kind === "text") {
    if (block.tone) return <Callout status={STATUS_OF_TONE[block.tone]}>{block.text}</Callout>;
    return <p className={styles.text}>{block.text}</p>;
  }
  const heading = <h4 className={styles.title}>{block.title}</h4>;
  const titled = block.title && block.title !== section;
  if (block.kind === "chart") return <Chart chart={block} heading={titled ? heading : <span />} />;
  return (
    <div className={layout.tight}>
      {titled && heading}
      {block.kind === "figures" ? <Figures figures={block.figures} /> : <ReportTable {...block} />}
    </div>
  );
}

function isWarning(block: Block): boolean {
  return block.kind === "text" && (block.tone === "warning" || block.tone === "bad");
}

/** A report's sections. The first few are open, as are the first with a chart and any that holds a warning. */
export const Sections = memo(function Sections({ sections }: { sections: readonly Section[] }): ReactElement[] {
  const filled = sections.filter(({ blocks }) => blocks.length > 0);
  const charts = filled.findIndex(({ blocks }) => blocks.some(({ kind }) => kind === "chart"));
  return filled.map(({ title, blocks }, s) => (
    <Fold key={`${s} ${title}`} title={title} open={s < OPEN_SECTIONS || s === charts || blocks.some(isWarning)}>
      {blocks.map((block, k) => (
        <BlockView key={k} block={block} section={title} />
      ))}
    </Fold>
  ));
});
