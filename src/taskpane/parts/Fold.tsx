import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
  makeStyles,
  mergeClasses,
  tokens,
} from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { useLayout } from "./layout";

const useStyles = makeStyles({
  fold: { borderTop: `1px solid ${tokens.colorNeutralStroke2}`, marginBottom: "-12px" },
  button: { padding: "6px 0", minHeight: "40px", textAlign: "left", fontWeight: tokens.fontWeightSemibold },
  panel: { margin: 0, paddingBottom: "14px" },
});

interface Props {
  readonly title: string;
  readonly open?: boolean;
  readonly children: ReactNode;
}

/** A headed part of a screen that folds away. Nothing in it is drawn until it is open. */
export function Fold({ title, open = false, children }: Props): ReactElement {
  const styles = useStyles();
  const layout = useLayout();
  return (
    <Accordion collapsible defaultOpenItems={open ? [title] : []} className={styles.fold}>
      <AccordionItem value={title}>
        <AccordionHeader as="h3" expandIconPosition="end" button={{ className: styles.button }}>
          {title}
        </AccordionHeader>
        <AccordionPanel className={mergeClasses(layout.stack, styles.panel)}>{children}</AccordionPanel>
      </AccordionItem>
    </Accordion>
  );
}
