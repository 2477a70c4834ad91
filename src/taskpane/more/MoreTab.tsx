import { useState, type ReactElement } from "react";
import type { Analysis } from "../../analyses/analysis";
import { ChoiceCard } from "../parts/ChoiceCard";
import { useLayout } from "../parts/layout";
import { goTo, OTHERS, place } from "../state/place";
import { useStore } from "../state/store";
import { AnalysisPage } from "./AnalysisPage";

/** Every analysis but the main one. */
export function MoreTab(): ReactElement {
  const layout = useLayout();
  const { opened } = useStore(place);
  const [left, setLeft] = useState<Analysis | null>(null);
  const back = (): void => {
    setLeft(opened);
    place.set({ opened: null });
  };
  if (opened) return <AnalysisPage key={opened.name} analysis={opened} onBack={back} />;
  return (
    <>
      <h2 className={layout.spoken}>More analyses</h2>
      {OTHERS.map((analysis) => (
        <ChoiceCard
          key={analysis.name}
          title={analysis.title}
          note={analysis.summary}
          autoFocus={analysis === left}
          onClick={() => goTo(analysis)}
        />
      ))}
    </>
  );
}
