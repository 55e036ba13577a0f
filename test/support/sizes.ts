import { feature } from "./project.js";

export const SIZE_SQL =
  "SELECT id, CASE WHEN amount >= 100 THEN 'large' ELSE 'small' END AS size FROM orders WHERE status = 'paid'\n";

/** Steps for orders written as "amount status size", where an order that is left out has no size. */
export function sizeSteps(...orders: string[]): string {
  const rows = orders.map((order, index) => [index + 1, ...order.split(" ")]);
  return `Given a table "orders":
      | id | amount | status |
      ${rows.map(([id, amount, status]) => `| ${id} | ${amount} | ${status} |`).join("\n      ")}
    When I run "size.sql"
    Then the result is:
      | id | size |
      ${rows.flatMap(([id, , , size]) => (size ? `| ${id} | ${size} |` : [])).join("\n      ")}`;
}

export const WEAK = {
  "features/size.sql": SIZE_SQL,
  "features/size.feature": feature({ One: sizeSteps("500 paid large") }),
};

export const STRONG = {
  ...WEAK,
  "features/size.feature": feature({
    One: sizeSteps("500 paid large"),
    Edge: sizeSteps("100 paid large", "99 paid small"),
    Unpaid: sizeSteps("500 paid large", "7 open"),
  }),
};
