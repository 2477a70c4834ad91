import { Button, makeStyles } from "@fluentui/react-components";
import { ArrowLeft16Regular } from "@fluentui/react-icons/svg/arrow-left";
import { useEffect, useRef, type ReactElement } from "react";
import type { Analysis } from "../../analyses/analysis";
import { restore } from "../../analyses/restore/about";
import type { TableName } from "../../workbook/book";
import { insertSample } from "../inputs/supplying";
import { rowsFound, TableCard } from "../inputs/TableCard";
import { Callout } from "../parts/Callout";
import { Fold } from "../parts/Fold";
import { useLayout } from "../parts/layout";
import { listed } from "../parts/wording";
import { Outcome } from "../run/Outcome";
import { SettingFields } from "../settings/SettingFields";
import { useBusy } from "../state/activity";
import { inputs } from "../state/inputs";
import { useStore } from "../state/store";
import { EarlierInputs } from "./EarlierInputs";

/** More settings than this start folded away. */
const FEW_SETTINGS = 4;

const useStyles = makeStyles({
  head: { display: "flex", alignItems: "center", gap: "4px", marginLeft: "-4px" },
  result: { marginTop: "14px" },
});

/** Any analysis, from its description alone. */
export function AnalysisPage({ analysis, onBack }: { analysis: Analysis; onBack: () => void }): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  const state = useStore(inputs);
  const busy = useBusy();
  const title = useRef<HTMLHeadingElement>(null);
  const { needs, reads } = analysis;
  const leading = analysis === restore ? analysis.settings.filter(({ name }) => name === "Action") : [];
  const settings = analysis.settings.filter((spec) => !leading.includes(spec));
  const missing = needs.filter((table) => rowsFound(state, table) === 0);
  const alsoFound = reads.filter((table) => rowsFound(state, table) > 0);
  const cards = (tables: readonly TableName[]): ReactElement[] =>
    tables.map((table) => <TableCard key={table} table={table} />);
  useEffect(() => {
    // Coming from the tabs, or from a run that has just ended, the focus is already where it belongs.
    if (document.activeElement === document.body && document.hasFocus()) title.current?.focus();
  }, []);
  return (
    <>
      <div className={styles.head}>
        <Button
          size="small"
          appearance="subtle"
          icon={<ArrowLeft16Regular />}
          aria-label="All analyses"
          onClick={onBack}
        />
        <h2 ref={title} tabIndex={-1} className={layout.title}>
          {analysis.title}
        </h2>
      </div>
      <p className={layout.text}>{analysis.summary}</p>
      <div role="status">
        <Callout status={missing.length > 0 ? "note" : "good"}>
          {missing.length > 0 ? `Still needed: ${listed(missing)}.` : `Found ${listed([...needs, ...alsoFound])}.`}
        </Callout>
      </div>
      <Button size="small" className={layout.start} disabledFocusable={busy} onClick={() => insertSample(analysis)}>
        Insert sample
      </Button>
      {analysis.compares && <EarlierInputs />}
      <SettingFields specs={leading} />
      <Fold title="Tables">
        {cards(needs)}
        {reads.length > 0 && <h4 className={layout.quiet}>Also read, if they are there</h4>}
        {cards(reads)}
      </Fold>
      {settings.length > 0 && (
        <Fold title="Settings" open={settings.length <= FEW_SETTINGS}>
          <SettingFields specs={settings} />
        </Fold>
      )}
      <div className={styles.result}>
        <Outcome analysis={analysis} />
      </div>
    </>
  );
}
