import { Button } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";
import { Callout } from "../parts/Callout";
import { useLayout } from "../parts/layout";
import { Modal } from "../parts/Modal";
import { noticeOf } from "../state/activity";
import { refreshInputs } from "../state/inputs";
import { place } from "../state/place";

interface Props {
  readonly title: string;
  readonly note: string;
  readonly children: ReactNode;
  readonly save: () => Promise<unknown>;
}

/** A form that is saved to the workbook. If saving fails it stays open, with the user's choices in it. */
export function MappingDialog({ title, note, children, save }: Props): ReactElement {
  const layout = useLayout();
  const [saving, setSaving] = useState(false);
  const [failure, setFailure] = useState("");
  const close = (): void => place.set({ mapping: null });
  const onSave = async (): Promise<void> => {
    setSaving(true);
    try {
      await save();
      await refreshInputs();
      close();
    } catch (error) {
      setFailure(noticeOf(error).text);
      setSaving(false);
    }
  };
  const actions = (
    <div className={layout.tight} style={{ flexGrow: 1 }}>
      <div role="alert">{failure && <Callout status="error">{failure}</Callout>}</div>
      <div className={layout.row}>
        <Button appearance="primary" disabledFocusable={saving} onClick={onSave}>
          Save
        </Button>
        <Button onClick={close}>Cancel</Button>
      </div>
    </div>
  );
  return (
    <Modal title={title} actions={actions} onClose={close}>
      <p className={layout.quiet}>{note}</p>
      {children}
    </Modal>
  );
}
