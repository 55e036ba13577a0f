-- Put before each query of the other files.
WITH staff AS (SELECT * FROM VALUES
  (1, 'Ann', 10, 120.50, DATE'2019-03-01', NULL, array('go', 'sql'), named_struct('town', 'Ely', 'floor', 2)),
  (2, 'Bo', 10, 80.00, DATE'2021-07-15', 1, array('sql'), named_struct('town', 'Hull', 'floor', NULL)),
  (3, 'Cy', 20, NULL, DATE'2021-07-15', 1, array(), NULL),
  (4, 'Di', NULL, 80.00, NULL, 2, NULL, named_struct('town', 'Ely', 'floor', 1)),
  (5, NULL, 40, 0.00, DATE'2024-02-29', 9, array('c', NULL), named_struct('town', NULL, 'floor', 0))
  AS t(id, name, team, pay, hired, boss, skills, desk)),
teams AS (SELECT * FROM VALUES (10, 'Data', 2, '7'), (20, 'Web', 0, '8'), (30, 'Ops', 5, 'n/a'), (NULL, 'None', 1, '9')
  AS t(team, title, seats, code))
