import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { question } from "../state/question";
import { useStore } from "../state/store";
import { useLayout } from "./layout";
import { Modal } from "./Modal";

/** Declining comes first and has the focus, so that a stray Enter replaces nothing. */
export function QuestionDialog(): ReactElement | null {
  const layout = useLayout();
  const { open } = useStore(question);
  if (!open) return null;
  const { title, paragraphs, choices, decline = "Cancel", answer } = open;
  const actions = (
    <>
      <Button onClick={() => answer(null)}>{decline}</Button>
      {choices.map((choice, k) => (
        <Button key={choice} appearance={k === 0 ? "primary" : "secondary"} onClick={() => answer(choice)}>
          {choice}
        </Button>
      ))}
    </>
  );
  return (
    <Modal key={title} title={title} actions={actions} onClose={() => answer(null)}>
      {paragraphs.map((paragraph) => (
        <p key={paragraph} className={layout.text}>
          {paragraph}
        </p>
      ))}
    </Modal>
  );
}
