WITH scores (mood, score) AS (
  VALUES ('awesome', 5), ('good', 1), ('meh', 0), ('bad', -1), ('terrible', -5)
)
SELECT week, count(*) AS votes, 100 * sum(score) / count(*) AS happiness,
       CASE
         WHEN happiness > 200 THEN 'awesome'
         WHEN happiness > 50 THEN 'good'
         WHEN happiness < -200 THEN 'terrible'
         WHEN happiness < -50 THEN 'bad'
         ELSE 'meh'
       END AS verdict
FROM team.votes JOIN scores USING (mood)
GROUP BY week
ORDER BY week
