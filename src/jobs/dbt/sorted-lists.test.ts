import { expect, test } from "vitest";
import { tokenize } from "../../sql/tokens.js";
import { withListsSorted } from "./sorted-lists.js";

test.each([
  ["create table t as select id, sum(#) as #, sum(%) as % from p group by 1", true],
  ["with c as (select distinct #, % from p group by #, %) select * from c where k in ('#', '%')", true],
  ["create view v as select '#' as k, # from p union all select '%' as k, % from p", true],
  ["select coalesce(#, %) from p", false],
  ["select case when # then '#' when % then '%' end as k from p", false],
  ["select # as latest, % as earlier from p", false],
  ["select #, % from p union all select 1, 2", false],
  ["select # from p except select % from p", false],
  ["select * from p order by #, % limit 1", false],
])("%s means the same in either order: %s", (sql, same) => {
  const render = (first, second) => withListsSorted(tokenize(sql.replaceAll("#", first).replaceAll("%", second)));
  expect(render("hull", "york") === render("york", "hull")).toBe(same);
});
