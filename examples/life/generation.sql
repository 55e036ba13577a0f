-- One generation of Conway's Game of Life. The table "cells" has the x and y of each live cell, and so has the result.
WITH steps AS (SELECT explode(array(-1, 0, 1)) AS step)
SELECT x + across.step AS x, y + down.step AS y
FROM cells CROSS JOIN steps AS across CROSS JOIN steps AS down
GROUP BY ALL
-- Count the live cells in each square of nine. The middle one lives if there are three, or four with itself.
HAVING count(*) = 3 OR (count(*) = 4 AND any(across.step = 0 AND down.step = 0))
