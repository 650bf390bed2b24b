import { readCsv } from "../../standalone/csv/read-csv";

const CELLS = [
  ["Name", "Spot", "Vol"],
  ["Société", 1234.5, 0.25],
];
const read = (text, encoding: BufferEncoding = "utf8") => readCsv(Buffer.from(text, encoding));

test.each([
  ["Name,Spot,Vol\nSociété,1234.5,0.25\n", "utf8"],
  ['\ufeffName,Spot,Vol\r\nSociété,"1,234.50",25%\r\n\r\n', "utf8"],
  ["Name;Spot;Vol\rSociété;1.234,5;0,25", "utf8"],
  ["sep=;\nName;Spot;Vol;;\nSociété; 1 234,5 ;25 %;;", "utf8"],
  ["\ufeffName\tSpot\tVol\r\nSociété\t1234,5\t0,25", "utf16le"],
  ["Name\tSpot\tVol\nSociété\t1234.5\t0.25", "utf16le"],
  ["Name;Spot;Vol\nSociété;1234,5;0,25", "latin1"],
] as const)("%j in %s", (text, encoding) => {
  const { cells, notes } = read(text, encoding);
  expect([cells, notes.length]).toEqual([CELLS, encoding === "latin1" ? 1 : 0]);
});

test("big-endian UTF-16", () => {
  expect(readCsv(Buffer.from("\ufeffName,Spot,Vol\nSociété,1234.5,0.25", "utf16le").swap16()).cells).toEqual(CELLS);
});

test("the file's other numbers settle what 1.234 means, or it is refused", () => {
  expect(read("a;b\n1.234;0,5").cells[1]).toEqual([1234, 0.5]);
  expect(read("a;b\n1.234;0.5").cells[1]).toEqual([1.234, 0.5]);
  expect(read("Vol\n0,25\n0,3\n").cells).toEqual([["Vol"], [0.25], [0.3]]);
  expect(() => read("a;b\n1.234;5")).toThrow(/Line 2 holds 1.234/);
});

test("text stays text", () => {
  expect(read("=1+1,0005,1M,01/02/2024,TRUE").cells).toEqual([["=1+1", "0005", "1M", "01/02/2024", true]]);
});

test.each([
  ['a,b\n"open,1', /Line 2/],
  [" \n", /empty/],
  ["PK\u0003\u0004\0\0\0\0\0\0", /neither text/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
