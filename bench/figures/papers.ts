// The papers' printed figures beside ours.
import { MIXTURE_BASKET } from "../../taskpane/examples/data";
import { call } from "../measure";
import { FIVE_JUMPERS } from "../trades";
import { fixed, printTable, under, type Row } from "./markdown";

const first = async (name: string, ...args: unknown[]): Promise<number> => Number((await call(name, ...args))[0][0]);
const each = <Item>(items: readonly Item[], rowOf: (item: Item) => Promise<Row>): Promise<Row[]> =>
  Promise.all(items.map(rowOf));

async function momentMatching(): Promise<void> {
  const basket = (vol: number): unknown[][] => [
    ["Forward", "Weight", "Vol"],
    [31.68017702, 0.5956, 0.1],
    [51.57651408, 0.4044, vol],
  ];
  const terms = ["1804D", 0.0492627];
  const printed = [
    ["MM.PARAMS", "Vol", 0.1, 0.2, 0.078092443],
    ["MM.PARAMS", "Forward", 0.1, 0.2, 39.56436475],
    ["MM.PARAMS", "Vol", 0.3, -0.6, 0.320613608],
    ["MM.PARAMS", "Forward", 0.3, -0.6, 17.15123272],
    ["MM.DISTANCE", "KL", 0.3, 0, 0.0750839],
    ["MM.DISTANCE", "Hellinger2", 0.3, 0, 0.0564204],
    ["MM.DISTANCE", "KL", 0.3, -0.99, 0.263915],
    ["MM.DISTANCE", "Hellinger2", 0.3, -0.99, 0.196539],
  ] as const;
  printTable(
    "Tables 2 and 3",
    ["Figure", "Second vol", "Correlation", "Paper", "Ours"],
    await each(printed, async ([name, heading, vol, correlation, paper]) => [
      `${name} ${heading}`,
      vol,
      correlation,
      paper,
      under(await call(name, basket(vol), correlation, ...terms), heading).toPrecision(7),
    ]),
  );
}

async function edgeworth(): Promise<void> {
  const printed = [
    [0.25, 100, 3.384, 3.752, 3.655, 2.722],
    [0.25, 110, 0.54, 0.356, 0.565, 0.931],
    [1, 90, 15.273, 15.542, 14.682, 15.33],
    [1, 100, 8.293, 9.089, 8.631, 6.731],
  ];
  printTable(
    "Table A.1, paper / ours",
    ["Expiry", "Strike", "Merton", "Order 2", "Order 3", "Order 4", "Ours at h2"],
    await each(printed, async ([expiry, strike, ...paper]) => {
      const trade = [FIVE_JUMPERS, 0, strike, expiry, 0.05, "call"];
      const expansions = [2, 3, 4].map((order) =>
        first("MGEE.PRICE", ...trade, `order=${order}; calibrate=none; check=off`),
      );
      const ours = await Promise.all([first("MC.PRICE", "MERTON", ...trade, "paths=1e7"), ...expansions]);
      return [
        expiry,
        strike,
        ...paper.map((price, k) => `${fixed(price, 3)} / ${fixed(ours[k], 3)}`),
        fixed(await first("MGEE.PRICE", ...trade), 3),
      ];
    }),
  );
  printTable(
    "Table A.2",
    ["q", "Expiry", "Strike", "Paper", "Ours"],
    await each(
      [
        [1.05, 0.25, 100, 2.728],
        [1.05, 1, 110, 2.356],
        [1.1, 1, 100, 7.229],
      ],
      async ([q, expiry, strike, paper]) => [
        q,
        expiry,
        strike,
        paper,
        fixed(
          await first(
            "MC.PRICE",
            "QGAUSS",
            FIVE_JUMPERS,
            0,
            strike,
            expiry,
            0.05,
            "call",
            `q=${q}; martingale=no; paths=1e7`,
          ),
          3,
        ),
      ],
    ),
  );
  printTable(
    "Table A.8",
    ["Expiry", "Options", "Paper", "Ours"],
    await each(
      [
        [0.25, "order=4; calibrate=none", 0.6008],
        [1, "order=4; calibrate=none", 0.5526],
        [1, "order=2; calibrate=h2", 1],
        [1, "order=3; calibrate=h3", 0.9649],
      ] as const,
      async ([expiry, options, paper]) => {
        const terms = await call("MGEE.TERMS", FIVE_JUMPERS, 0, 100, expiry, 0.05, "call", `${options}; check=off`);
        return [expiry, options, fixed(paper, 4), fixed(terms[1].at(-1), 4)];
      },
    ),
  );
}

async function mixtureDynamics(): Promise<void> {
  const { assets } = MIXTURE_BASKET.inputs;
  printTable(
    "Basket calls at correlation 0.6",
    ["Strike", "MVMD, paper", "MVMD, ours", "SCMD, paper", "SCMD, ours"],
    await each(
      [
        [0.7, "0.3380 (0.0007)", "0.3386 (0.0007)"],
        [1, "0.1202 (0.0005)", "0.1200 (0.0005)"],
        [1.3, "0.0290 (0.0003)", "0.0296 (0.0003)"],
      ] as const,
      async ([strike, mvmd, scmd]) => {
        const trade = [assets, 0.6, strike, 1, 0.05];
        return [
          strike,
          mvmd,
          fixed(await first("MVMD.BASKET", ...trade), 4),
          scmd,
          fixed(await first("MC.PRICE", "SCMD", ...trade), 4),
        ];
      },
    ),
  );
  printTable(
    "Kendall's tau, Tables 5 to 7",
    ["Correlation", "Expiry", "Paper", "Ours"],
    await each(
      [
        [0.6, 1, 0.4016],
        [0.6, 10, 0.3929],
        [1, 1, 0.9109],
        [1, 10, 0.865],
      ],
      async ([correlation, expiry, paper]) => [
        correlation,
        expiry,
        fixed(paper, 4),
        fixed((await call("MVMD.TAU", assets, correlation, expiry))[0][1], 4),
      ],
    ),
  );
}

async function gramCharlier(): Promise<void> {
  const printed = [
    [1.41705, 0.11075, 0.0607606, 0.0608989],
    [1.44751, 0.10075, 0.0345393, 0.0345391],
    [1.47556, 0.09575, 0.0162668, 0.0162429],
    [1.50405, 0.09625, 0.0060296, 0.006035],
    [1.53369, 0.10325, 0.0020562, 0.0020558],
  ];
  const [spot, terms] = [1.4755589, ["1M", 0.00229, 0.00229]];
  const smile = printed.map((row) => row.slice(0, 2));
  const fitted = await call("GC.CALIBRATE", smile, spot, ...terms, "order=8");
  printTable(
    "Table 2",
    ["Strike", "Order 4, paper", "Ours, on its parameters", "Order 8, paper", "Ours, on our fit"],
    await each(printed, async ([strike, , eighth, fourth]) => {
      const priceOn = async (params: unknown): Promise<string> =>
        fixed(await first("GC.CALL", spot, strike, ...terms, params), 7);
      return [
        strike,
        fixed(fourth, 7),
        await priceOn([[0.10287065, -0.221359, 1.65674]]),
        fixed(eighth, 7),
        await priceOn(fitted),
      ];
    }),
  );
}

export const PAPER_FIGURES = {
  "moment-matching": momentMatching,
  mgee: edgeworth,
  mvmd: mixtureDynamics,
  "gram-charlier": gramCharlier,
};
