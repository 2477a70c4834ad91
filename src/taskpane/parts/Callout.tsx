import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { StatusIcon, type Status } from "./StatusIcon";

const useStyles = makeStyles({
  box: {
    display: "flex",
    gap: "8px",
    padding: "8px 10px",
    borderRadius: tokens.borderRadiusMedium,
    "> svg": { marginTop: "2px" },
  },
  body: { display: "flex", flexDirection: "column", gap: "8px", flexGrow: 1, minWidth: 0, whiteSpace: "pre-line" },
  good: {
    backgroundColor: tokens.colorStatusSuccessBackground1,
    border: `1px solid ${tokens.colorStatusSuccessBorder1}`,
  },
  error: {
    backgroundColor: tokens.colorStatusDangerBackground1,
    border: `1px solid ${tokens.colorStatusDangerBorder1}`,
  },
  warning: {
    backgroundColor: tokens.colorStatusWarningBackground1,
    border: `1px solid ${tokens.colorStatusWarningBorder1}`,
  },
  note: { backgroundColor: tokens.colorNeutralBackground3, border: `1px solid ${tokens.colorNeutralStroke2}` },
});

interface Props {
  readonly status: Exclude<Status, "absent">;
  readonly children: ReactNode;
  /** A small control at the right. */
  readonly corner?: ReactNode;
}

/** A message in a tinted box. Unlike Fluent's MessageBar it announces nothing, so a report can hold many. */
export function Callout({ status, children, corner }: Props): ReactElement {
  const styles = useStyles();
  return (
    <div className={mergeClasses(styles.box, styles[status])}>
      <StatusIcon status={status} />
      <div className={styles.body}>{children}</div>
      {corner}
    </div>
  );
}
