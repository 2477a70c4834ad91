import { Store } from "./store";

export interface Question {
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** The ways to go ahead. */
  readonly choices: readonly string[];
  /** The way to leave things as they are; "Cancel" when left out. */
  readonly decline?: string;
}

export const question = new Store<{ open: (Question & { answer: (choice: string | null) => void }) | null }>({
  open: null,
});

/** Asks in a dialog. Gives the choice made, or null if the user declined. */
export function askUser(asked: Question): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = (choice: string | null): void => {
      question.set({ open: null });
      resolve(choice);
    };
    question.set({ open: { ...asked, answer } });
  });
}
