-- Makes a table of the activities in a TCX file. The schema makes Lap an array even where there is only one.
CREATE TEMPORARY VIEW tcx (
  Id string,
  Lap array<struct<Track: array<struct<Trackpoint: array<struct<
    Time: timestamp,
    DistanceMeters: double,
    Position: struct<LatitudeDegrees: double, LongitudeDegrees: double>,
    HeartRateBpm: struct<Value: int>
  >>>>>>
) USING xml OPTIONS (path '${file}', rowTag 'Activity', mode 'FAILFAST');

CREATE TEMPORARY VIEW activities AS
SELECT Id AS activity, transform(Lap, lap -> flatten(lap.Track.Trackpoint)) AS laps FROM tcx;

TABLE activities;
