SELECT town, year(sold) AS year, count(*) AS sales,
       round(avg(price), 2) AS average, min(price) AS least, max(price) AS greatest
FROM located
GROUP BY town, year(sold)
ORDER BY town, year
