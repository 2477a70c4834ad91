import { Button, makeStyles, mergeClasses } from "@fluentui/react-components";
import { ChevronRight16Regular } from "@fluentui/react-icons/svg/chevron-right";
import type { ReactElement } from "react";
import { useLayout } from "./layout";

const useStyles = makeStyles({
  card: { padding: "10px 8px 10px 12px", gap: "10px", "> svg": { flexShrink: 0 } },
  words: { flexGrow: 1, gap: "2px" },
  inherit: { color: "inherit" },
});

interface Props {
  readonly title: string;
  readonly note: string;
  readonly icon?: ReactElement;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  readonly autoFocus?: boolean;
  readonly onClick: () => void;
}

/** A large button: a title, and a line on where it leads. */
export function ChoiceCard({ title, note, icon, primary, disabled, autoFocus, onClick }: Props): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  return (
    <Button
      appearance={primary ? "primary" : "secondary"}
      className={mergeClasses(layout.pressable, styles.card)}
      disabledFocusable={disabled}
      autoFocus={autoFocus}
      onClick={onClick}
    >
      {icon}
      <span className={mergeClasses(layout.tight, styles.words)}>
        <b className={layout.heading}>{title}</b>
        <span className={mergeClasses(layout.quiet, styles.inherit)}>{note}</span>
      </span>
      <ChevronRight16Regular />
    </Button>
  );
}
