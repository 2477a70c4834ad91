import type { ReactElement } from "react";
import { useLayout } from "../parts/layout";
import { MAIN } from "../state/place";
import { results } from "../state/results";
import { useStore } from "../state/store";
import { Outcome } from "./Outcome";

export function ResultTab(): ReactElement {
  const layout = useLayout();
  const { latest, stopped } = useStore(results);
  if (latest[MAIN.name] || stopped[MAIN.name]) {
    return (
      <>
        <h2 className={layout.spoken}>{MAIN.title}</h2>
        <Outcome analysis={MAIN} />
      </>
    );
  }
  return (
    <>
      <h2 className={layout.title}>Not run yet</h2>
      <p className={layout.text}>{MAIN.summary}</p>
      <p className={layout.quiet}>
        The result appears here, and on sheets of its own. Each run is logged on the Runs sheet.
      </p>
    </>
  );
}
