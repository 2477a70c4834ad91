import { ask, inTurn } from "./requests";

/** A small value that was saved with this workbook. */
export function readState<T>(key: string): Promise<T | undefined> {
  return inTurn(() =>
    ask(async (context) => {
      const setting = context.workbook.settings.getItemOrNullObject(key).load("value");
      await context.sync();
      return setting.isNullObject ? undefined : ((setting.value as T | null) ?? undefined);
    }),
  );
}

/** Keeps a small JSON value in the workbook, out of the user's sight. */
export function writeState(key: string, value: unknown): Promise<void> {
  return inTurn(() => ask(({ workbook }) => void workbook.settings.add(key, value ?? null)));
}
