import { usesDate1904 as askExcel } from "../../excel/dateSystem";

const PATIENCE_MS = 3000;

let known: Promise<boolean> | undefined;

/** Asks Excel once. If it will not say, the call goes on with the usual 1900 system, and the next call asks again. */
export function usesDate1904(): Promise<boolean> {
  known ??= new Promise<boolean>((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE_MS);
    Promise.resolve()
      .then(askExcel)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  }).catch(() => {
    known = undefined;
    return false;
  });
  return known;
}
