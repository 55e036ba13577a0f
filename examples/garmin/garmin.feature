Feature: Track points from a Garmin watch

  # Only Spark reads XML.
  @spark
  Scenario: A TCX file becomes track points
    When I run "read-tcx.sql" with:
      | file | data/run.tcx |
    And I run "track-points.sql"
    Then the result is, in order:
      | activity             | lap | time                | distance | latitude | longitude | heart_rate |
      | 2025-04-05T08:00:00Z | 1   | 2025-04-05 08:00:00 | 0        |          |           |            |
      | 2025-04-05T08:00:00Z | 1   | 2025-04-05 08:02:30 | 400      | 54.5     | -3.1      | 131        |
      | 2025-04-05T08:00:00Z | 2   | 2025-04-05 08:05:00 | 812.5    |          |           | 148        |

  Scenario: Each activity counts its own laps, the empty ones too
    Given a file "activities.json" containing:
      """
      {"activity": "swim", "laps": [
        [{"Time": "2025-04-05T09:00:00Z", "DistanceMeters": 25.0}],
        [],
        [{"Time": "2025-04-05T09:02:00Z", "DistanceMeters": 50.0, "HeartRateBpm": {"Value": 120}}]
      ]}
      {"activity": "walk", "laps": [
        [{"Time": "2025-04-05T07:00:00Z", "Position": {"LatitudeDegrees": 54.5, "LongitudeDegrees": -3.1}}]
      ]}
      """
    And a table "activities" from the file "activities.json"
    When I run "track-points.sql"
    Then the result is, in order:
      | activity | lap | distance | latitude | longitude | heart_rate |
      | walk     | 1   |          | 54.5     | -3.1      |            |
      | swim     | 1   | 25       |          |           |            |
      | swim     | 3   | 50       |          |           | 120        |
