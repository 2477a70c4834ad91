import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { CheckmarkCircle16Filled } from "@fluentui/react-icons/svg/checkmark-circle";
import { Circle16Regular } from "@fluentui/react-icons/svg/circle";
import { DismissCircle16Filled } from "@fluentui/react-icons/svg/dismiss-circle";
import { Info16Regular } from "@fluentui/react-icons/svg/info";
import { Warning16Filled } from "@fluentui/react-icons/svg/warning";
import type { ReactElement } from "react";

const ICONS = {
  good: CheckmarkCircle16Filled,
  error: DismissCircle16Filled,
  warning: Warning16Filled,
  note: Info16Regular,
  absent: Circle16Regular,
};
export type Status = keyof typeof ICONS;

const useStyles = makeStyles({
  icon: { flexShrink: 0, "@media (forced-colors: active)": { color: "inherit" } },
  good: { color: tokens.colorStatusSuccessForeground1 },
  error: { color: tokens.colorStatusDangerForeground1 },
  warning: { color: tokens.colorStatusWarningForeground3 },
  note: { color: tokens.colorNeutralForeground3 },
  absent: { color: tokens.colorNeutralForeground3 },
});

/** Each status has its own shape as well as its colour. Give a label unless the text beside it says the same. */
export function StatusIcon({ status, label }: { status: Status; label?: string }): ReactElement {
  const styles = useStyles();
  const Icon = ICONS[status];
  return <Icon className={mergeClasses(styles.icon, styles[status])} aria-label={label} />;
}
