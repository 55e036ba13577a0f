export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

/** From Monday. */
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

export const shortName = (name: string | undefined): string => name?.slice(0, 3) ?? "";
