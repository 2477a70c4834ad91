import { Field, Input, mergeClasses } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { tablesOf } from "../../analyses/explanation/tables";
import type { AssetExplained, Workings } from "../../analyses/explanation/workings";
import { useLayout } from "../parts/layout";
import { counted } from "../parts/wording";
import { Figures } from "../report/Figures";

const MOST_SHOWN = 3;

/** The assets whose ID holds `typed`, with any whose ID is just that first. */
function matching(assets: readonly AssetExplained[], typed: string): AssetExplained[] {
  const wanted = typed.trim().toLowerCase();
  const found = assets.filter(({ id }) => id.toLowerCase().includes(wanted));
  const exact = found.filter(({ id }) => id.length === wanted.length);
  return exact.length > 0 ? exact : found;
}

/** One asset's row of the Reasons sheet: why it is in or out, and the price at which that would change. */
export function AssetFinder({ workings }: { workings: Workings }): ReactElement {
  const layout = useLayout();
  const [typed, setTyped] = useState("");
  const found = matching(workings.assets, typed);
  const shown = found.slice(0, MOST_SHOWN);
  const { columns, rows } = tablesOf({ ...workings, assets: shown }).assets;
  const count = found.length > shown.length ? `The first ${shown.length} of ${counted(found.length, "asset")}.` : "";
  return (
    <>
      <Field label="Asset ID" hint={found.length === 0 ? "No asset has such an ID." : count}>
        <Input value={typed} autoComplete="off" spellCheck={false} onChange={(_, { value }) => setTyped(value)} />
      </Field>
      {shown.map(({ id, reason }, r) => (
        <div key={r} role="group" aria-label={id} className={mergeClasses(layout.card, layout.tight)}>
          <b className={layout.heading}>{id}</b>
          <p className={layout.quiet}>{reason}</p>
          <Figures
            figures={columns
              .map(({ name, format }, c) => ({ label: name, value: rows[r][c], format }))
              .filter(({ value, format }) => value !== null && format !== "text")}
          />
        </div>
      ))}
      <p className={layout.quiet}>
        At about its break-even value, all else equal, an asset's share in A starts to change. The price is per 100,
        with accrued interest. The Reasons sheet lists every asset.
      </p>
    </>
  );
}
