import { Button } from "@fluentui/react-components";
import { useRef, type ReactElement } from "react";
import { useBusy } from "../state/activity";

export async function bytesOf(file: File): Promise<{ name: string; bytes: Uint8Array }> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

interface Props {
  readonly text: string;
  /** What a screen reader calls the button. It starts with `text`. */
  readonly label?: string;
  readonly accept: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
}

export function FileButton({ text, label, accept, multiple, onFiles }: Props): ReactElement {
  const chooser = useRef<HTMLInputElement>(null);
  const busy = useBusy();
  return (
    <>
      <Button size="small" aria-label={label} disabledFocusable={busy} onClick={() => chooser.current?.click()}>
        {text}
      </Button>
      <input
        ref={chooser}
        type="file"
        hidden
        accept={accept}
        multiple={multiple}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise choosing the same file again would do nothing.
          target.value = "";
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
