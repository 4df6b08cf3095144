import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EVEN, writeProject } from "../../../test/projects.ts";
import { loadProject } from "../../project/load.ts";
import { ProjectError } from "../../project/problems.ts";
import { SplitHistory } from "../stats/splits.ts";
import { DailySums } from "../store/sums.ts";
import { readCounts } from "./read-counts.ts";

const project = await loadProject(
  writeProject({
    timezone: "America/New_York",
    goals: [{ code: "sales", limit: 5, value: { min: 0 } }],
    agents: [{ code: "agent-1", choices: EVEN }],
  }),
);

const HEADER = "Date,Agent,Variation,Sels,sales,sales_sumsq,sales_val,sales_val_sumsq";
const ROW = "1710720000,agent-1,B,1200,3,5,1030.5,539960.25";
const CLEAN = `${HEADER}\n${ROW}\n`;

function read(content, options) {
  const file = { bytes: Buffer.from(content), name: "f.csv", dataset: "d", ...options };
  const sums = new DailySums();
  sums.add([...readCounts(project, new SplitHistory(), file).rows]);
  return sums.rows;
}

const dated = (date) => CLEAN.replace("1710720000", `"${date}"`);

test("a clean file gives its sums", () => {
  expect(read(CLEAN)).toMatchObject([
    { day: "2024-03-18", choice: "B", policy: "r", metric: "@uncounted sales" },
    { metric: "@visitors", visitors: 1200 },
    { metric: "sales", count: 3, countSquares: 5, value: 1030.5, valueSquares: 539_960.25 },
  ]);
});

test.each([
  ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
  ["Windows-1252", Buffer.from(`Ums\xe4tze\n${CLEAN.replace("agent-1", "agent\x961")}`, "latin1")],
  [
    "German numbers",
    `sep=;\n${HEADER.replaceAll(",", ";")}\n18.03.2024;agent-1;B;1.200;3;5;1.030,50 €;539.960,25`,
  ],
  [
    "French numbers",
    `${HEADER.replaceAll(",", ";")}\n18 mars 2024;agent-1;B;1\u202f200;3;5;1 030,5;539 960,25`,
  ],
  ["thousands in quotes", `${HEADER}\n3/18/24,agent-1,b,"1,200",3.0,5,"$1,030.50","539,960.25"`],
  [
    "a title, blank rows and another case",
    `Sales, March\n\n,,,\n${HEADER.toUpperCase()},\n\n${ROW.replace("-", "\u2011")},\n,,,\n`,
  ],
  [
    "a row of totals and full-width digits",
    `${CLEAN.replace("1200", "１２００")}Total,,,1200,3,5,1030.5,539960.25`,
  ],
  ["another order", [HEADER, ROW].map((line) => line.split(",").reverse().join(" , ")).join("\r")],
  ...[
    "2024-03-18",
    "2024/3/18 13:00",
    "2024-03-19T02:00:00Z",
    "20240318",
    "45369",
    "1710720000000",
    "Monday, March 18, 2024",
    "18-Mar-24",
    "18/03/2024 09:30",
  ].map((date) => [date, dated(date)]),
])("%s reads like a clean file", (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
});

test.each([
  [/f.csv:2:1: .*ambiguous.*2024-04-03 or 2024-03-04.*--date-order/, dated("03/04/2024")],
  [
    /f.csv:2:7: .*could be 1.03 or 1030.*--decimal/,
    `${HEADER.replaceAll(",", ";")}\n2024-03-18;agent-1;B;12;3;5;1.030;600000`,
  ],
  [/f.csv:2:1: .*not a date/, dated("2024-02-30")],
  [/f.csv:3:4: .*Line 3, column "Sels": "many"/, `${CLEAN}${ROW.replace("B,1200", "A,many")}`],
  [/f.csv:2:6: .*impossible.*between 3 and 9/, CLEAN.replace(",3,5,", ",3,2,")],
  [/f.csv:2:8: .*impossible.*at least/, CLEAN.replace("539960.25", "1030.5")],
  [/f.csv:2:8: .*impossible.*at most/, CLEAN.replace("539960.25", "9999999")],
  [/f.csv:2:2: .*no agent "agnet-1". Did you mean "agent-1"/, CLEAN.replace("agent-1", "agnet-1")],
  [/f.csv:1:6: .*no goal "sale"/, CLEAN.replaceAll("sales", "sale")],
  [/f.csv:3:1: .*already on line 2/, CLEAN + ROW],
  [/f.csv:2:9: .*more cells/, CLEAN.replace("1200", "1,200")],
  [/no "sels" column/, CLEAN.replace("Sels", "Visitors")],
  [/Quote Not Closed/, `${CLEAN}"oops`],
])("%s", (message, content) => {
  expect(() => read(content)).toThrow(message);
});

test("a flag, or another row, settles an ambiguous date", () => {
  expect(read(dated("03/04/2024"), { dateOrder: "dmy" })[0].day).toBe("2024-04-03");
  expect(read(dated("03/04/2024") + ROW.replace("1710720000", "03/14/2024"))[0].day).toBe("2024-03-04");
});

test("a damaged file is read or refused with a place, never a crash", () => {
  const edit = fc.tuple(
    fc.nat(CLEAN.length),
    fc.nat(12),
    fc.oneof(
      fc.string({ unit: "binary", maxLength: 4 }),
      fc.constantFrom('"', ",", "\n", "1e999", "-", "99999999999999999", "constructor"),
    ),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const text = edits.reduce(
        (so, [at, cut, added]) => so.slice(0, at) + added + so.slice(at + cut),
        CLEAN,
      );
      try {
        for (const row of read(text))
          expect([row.visitors, row.count, row.valueSquares].every((sum) => sum >= 0 && sum < Infinity)).toBe(
            true,
          );
      } catch (error) {
        if (!(error instanceof ProjectError)) throw error;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("a gzip file reads like its content, within the same limit", () => {
  expect(read(gzipSync(CLEAN))).toEqual(read(CLEAN));
  expect(() => read(gzipSync(CLEAN).subarray(0, 40))).toThrow("damaged or cut short");
  expect(() => read(gzipSync(Buffer.alloc(33 * 2 ** 20)))).toThrow("limit of 32 MB");
});

test.each(["\n", "\r\n", "\r"])(
  "a long file with %j keeps every row and line number, also with line breaks in cells",
  (end) => {
    const rows = Array.from(
      { length: 9000 },
      (_, index) => `${1710770000 + index},"agent-1${"\n".repeat(9)}",B,2`,
    );
    const text = ["Date,Agent,Variation,Sels", ...rows, ""].join(end);
    expect(read(text)).toMatchObject([{ visitors: 18_000 }]);
    expect(() => read(`${text}1810720000,agent-1,Z,2`)).toThrow("f.csv:90002:3");
  },
);
