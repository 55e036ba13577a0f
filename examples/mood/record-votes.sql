-- Adds new votes to the stored ones. A person has one vote a week, and the last wins, even if it arrives first.
MERGE INTO team.votes AS old
USING (
  SELECT person, trunc(cast_at, 'week') AS week, max_by(mood, cast_at) AS mood, max(cast_at) AS cast_at
  FROM new_votes
  GROUP BY person, week
) AS new
ON old.person = new.person AND old.week = new.week
WHEN MATCHED AND new.cast_at > old.cast_at THEN UPDATE SET *
WHEN NOT MATCHED THEN INSERT *
