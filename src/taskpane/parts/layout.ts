import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";

/** The few arrangements and text styles that every screen shares. */
export const useLayout = makeStyles({
  stack: { display: "flex", flexDirection: "column", gap: "12px", minWidth: 0 },
  tight: { display: "flex", flexDirection: "column", gap: "4px", minWidth: 0 },
  row: { display: "flex", flexWrap: "wrap", alignItems: "center", gap: "6px" },
  list: { listStyleType: "none", margin: 0, padding: 0 },
  card: {
    padding: "10px 12px",
    borderRadius: tokens.borderRadiusLarge,
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    backgroundColor: tokens.colorNeutralBackground1,
  },
  title: { ...typographyStyles.subtitle2, margin: 0, outlineStyle: "none" },
  heading: { ...typographyStyles.body1Strong, margin: 0 },
  text: { margin: 0 },
  quiet: { ...typographyStyles.caption1, margin: 0, color: tokens.colorNeutralForeground3 },
  link: { fontSize: "inherit" },
  start: { alignSelf: "flex-start" },
  /** A whole line or card that acts as one button. */
  pressable: {
    width: "100%",
    justifyContent: "flex-start",
    textAlign: "left",
    fontWeight: tokens.fontWeightRegular,
  },
  /** Read out by screen readers, and not drawn. */
  spoken: { position: "absolute", width: "1px", height: "1px", overflow: "hidden", clipPath: "inset(50%)" },
});
