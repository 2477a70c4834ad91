import type { SimulatedExcel } from "./excel";
import { startExcel } from "./officeInNode";

// The add-in's tests prove little unless the simulation bites where Excel does.
let excel: SimulatedExcel;
beforeEach(async () => void (excel = await startExcel()));

const onSheet = (act: (sheet: Excel.Worksheet) => unknown) =>
  Excel.run(async (context) => void act(context.workbook.worksheets.getItem("Sheet1")));

test("a string is read as if typed, unless its cell is formatted as text", async () => {
  await onSheet((sheet) => {
    sheet.getRange("A2:E2").numberFormat = [["@"]];
    sheet.getRange("A1:E2").values = Array(2).fill(["00123", "3E10", "2000-01-01", "4%", "=1+1"]);
  });
  expect(excel.rows("Sheet1")).toEqual([
    [123, 3e10, 36526, 0.04, "=1+1"],
    ["00123", "3E10", "2000-01-01", "4%", "=1+1"],
  ]);
  expect([excel.cell("Sheet1", "E1").formula, excel.cell("Sheet1", "E2").formula]).toEqual(["=1+1", undefined]);
});

test("a request or a reply of over 5 MB is refused", async () => {
  const rows = Array(200).fill(["x".repeat(30_000)]);
  const write = onSheet((sheet) => (sheet.getRange("A1:A200").values = rows));
  await expect(write).rejects.toMatchObject({ code: "RequestPayloadSizeLimitExceeded" });
  excel.load("Sheet1", rows);
  const read = onSheet((sheet) => sheet.getRange("A1:A200").load("values"));
  await expect(read).rejects.toMatchObject({ code: "ResponsePayloadSizeLimitExceeded" });
});

test("a request that fails keeps what it did until then", async () => {
  excel.load("Locked", []);
  excel.protect("Locked");
  const write = onSheet((sheet) => {
    sheet.getRange("A1").values = [[1]];
    sheet.context.workbook.worksheets.getItem("Locked").getRange("A1").values = [[2]];
  });
  await expect(write).rejects.toMatchObject({ code: "AccessDenied" });
  expect([excel.rows("Sheet1"), excel.rows("Locked")]).toEqual([[[1]], []]);
});

describe("with a table that formulas use", () => {
  beforeEach(() => {
    excel.load("Out", [
      ["ID", "A"],
      ["X1", 1],
    ]);
    excel.addTable("Out", "A1:B2", "Shares");
    excel.type("Sheet1", "A1", "=SUM(Shares[A])+Out!B2");
  });

  test("deleting its sheet breaks them", () => {
    excel.delete("Out");
    expect(excel.rows("Sheet1")).toEqual([["=SUM(#REF!)+#REF!B2"]]);
  });

  test("they follow a column whose header is overwritten, and lose the name when the table goes", () => {
    excel.type("Out", "B1", "B");
    expect(excel.rows("Sheet1")).toEqual([["=SUM(Shares[B])+Out!B2"]]);
    excel.range("Out", "A1").worksheet.tables.getItem("Shares").convertToRange();
    expect(excel.rows("Sheet1")).toEqual([["=SUM(Out!$B$2)+Out!B2"]]);
  });

  test("no table can overlap it or take its name, and its header cannot move", () => {
    expect(() => excel.addTable("Out", "B2:C3", "Other")).toThrow("overlap");
    expect(() => excel.addTable("Out", "D1:D2", "SHARES")).toThrow("same name");
    const table = excel.range("Out", "A1").worksheet.tables.getItem("Shares");
    expect(() => table.resize(excel.range("Out", "A2:B3"))).toThrow("same row");
  });
});

test("an API newer than ExcelApi 1.14 is not there", async () => {
  await expect(onSheet((sheet) => sheet.getRange("A1").getDependents())).rejects.toMatchObject({ code: "ApiNotFound" });
});

test("whatever is not simulated is an error, and is remembered", async () => {
  await expect(onSheet((sheet) => sheet.getRange("A1:B1").merge())).rejects.toMatchObject({ code: "NotSimulated" });
  expect(excel.faults.splice(0)).toEqual([expect.stringContaining("RangeApi.merge")]);
});
