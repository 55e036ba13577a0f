-- Gives each sale in a Price Paid file a position, and writes those inside a box as Parquet.
-- The file has no header. Positions are by outward code: the part of a postcode before the space.
CREATE TEMPORARY VIEW price_paid (
  id string, price int, sold timestamp, postcode string, kind string, new_build string, tenure string,
  house string, flat string, street string, locality string, town string, district string, county string,
  category string, status string
) USING csv OPTIONS (path '${sales}');

CREATE TEMPORARY VIEW located AS
SELECT s.id, s.price, CAST(s.sold AS date) AS sold, s.town, p.latitude, p.longitude
FROM price_paid s
JOIN postcodes p ON p.postcode = split(s.postcode, ' ')[0]
WHERE p.latitude BETWEEN :south AND :north
  AND p.longitude BETWEEN :west AND :east;

INSERT OVERWRITE DIRECTORY '${out}' USING parquet SELECT * FROM located;
