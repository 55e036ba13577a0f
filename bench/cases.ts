export type Cells = readonly (readonly (string | number)[])[];

/** One scenario's data. Amounts are text, so that every tool reads them as exact decimals. */
export interface Case {
  readonly customers: Cells;
  readonly orders: Cells;
  readonly expected: Cells;
}

const COUNTRIES = ["GB", "FR", "DE", "ES", "IT", "PT"];
const CUSTOMERS = 4;
const ORDERS = 10;

/** The same numbers for the same seed, on every machine. */
export function seeded(seed: number): (below: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

const money = (pence: number): string => (pence / 100).toFixed(2);

function makeCase(index: number, penceOff: number): Case {
  const draw = seeded(index);
  const countries = Array.from({ length: CUSTOMERS }, () => COUNTRIES[draw(COUNTRIES.length)] as string);
  // The first order always counts. Of the rest, some are refunded and some have no customer.
  const orders = Array.from({ length: ORDERS }, (_, row) => ({
    id: index * ORDERS + row,
    customer: draw(row === 0 ? CUSTOMERS : CUSTOMERS + 1),
    pence: 100 + draw(50_000),
    status: row === 0 || draw(4) > 0 ? "paid" : "refunded",
  }));
  const expected = [...new Set(countries)].flatMap((country) => {
    const paid = orders.filter(({ customer, status }) => status === "paid" && countries[customer] === country);
    return paid.length === 0
      ? []
      : [[country, paid.length, money(paid.reduce((sum, { pence }) => sum + pence, penceOff))]];
  });
  return {
    customers: countries.map((country, id) => [id, country]),
    orders: orders.map(({ id, customer, pence, status }) => [id, customer, money(pence), status]),
    expected,
  };
}

export const makeCases = (count: number): Case[] => Array.from({ length: count }, (_, index) => makeCase(index, 0));

/** A case whose expected revenue is a penny out. */
export const wrongCase = (): Case => makeCase(0, 1);
