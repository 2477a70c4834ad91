/** One row of the Settings sheet. The reader, the pane's form, the templates and `--help` all work from these. */
export interface SettingSpec {
  readonly name: string;
  readonly kind: "choice" | "flag" | "rate" | "number" | "date" | "text";
  /** As a user would type it, such as "3%" or "yes"; "" for none. */
  readonly default: string;
  readonly choices?: readonly string[];
  /** Whether "off" is allowed. */
  readonly canBeOff?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** One sentence of help. */
  readonly note: string;
}
