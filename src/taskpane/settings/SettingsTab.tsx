import type { ReactElement } from "react";
import { SETTINGS } from "../../workbook/settings";
import type { SettingSpec } from "../../workbook/settingSpec";
import { Fold } from "../parts/Fold";
import { useLayout } from "../parts/layout";
import { MAIN } from "../state/place";
import { SettingFields } from "./SettingFields";

/** A setting goes in the first group that its name fits. */
const GROUPS = [
  { title: "Basis", open: true, names: /^(Valuation date|Currency|Rules|FS method)$/ },
  { title: "Matching tests", open: true, names: /^Test / },
  { title: "Solver", open: false, names: /^(Time limit|Solver)$/ },
  { title: "Reading the inputs", open: false, names: /^(Year timing|Date order|Decimal mark|Ex-dividend days)$/ },
  { title: "Other settings", open: false, names: /^(?!Format version$)/ },
];

export function SettingsTab(): ReactElement {
  const layout = useLayout();
  const specsOf = (title: string): SettingSpec[] =>
    [...SETTINGS, ...MAIN.settings].filter(({ name }) => GROUPS.find(({ names }) => names.test(name))?.title === title);
  return (
    <>
      <h2 className={layout.spoken}>Settings</h2>
      <p className={layout.quiet}>Each change is kept on the Settings sheet, where a reviewer can see it.</p>
      {GROUPS.map(({ title, open }) => (
        <Fold key={title} title={title} open={open}>
          <SettingFields specs={specsOf(title)} />
        </Fold>
      ))}
    </>
  );
}
