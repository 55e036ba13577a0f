Feature: Which cars pass their MOT

  Scenario: Only cars count, once each, at their first test
    Given a table "results":
      | test_id | vehicle_id | test_class_id | test_type | test_result | test_date  | first_use_date | test_mileage | make |
      | 11      | 1          | 4             | NT        | P           | 2024-03-20 | 2014-03-05     | 85100        | FORD |
      | 12      | 1          | 4             | NT        | F           | 2024-03-04 | 2014-03-05     | 84999        | FORD |
      | 12      | 1          | 4             | NT        | F           | 2024-03-04 | 2014-03-05     | 84999        | FORD |
      | 13      | 2          | 4A            | N         | PRS         | 2024-03-05 | 2020-03-05     | 25000        | KIA  |
      | 14      | 3          | 4             | NT        | P           | 2024-03-05 | 2021-01-01     | null         | KIA  |
      | 15      | 4          | 4             | RT        | P           | 2024-03-06 | 2016-01-01     | 60000        | FIAT |
      | 16      | 5          | 7             | NT        | P           | 2024-03-06 | 2016-01-01     | 60000        | FIAT |
      | 17      | 6          | 4             | NT        | P           | 2024-03-06 | null           | 60000        | FIAT |
      | 18      | 7          | 4             | NT        | P           | null       | 2016-01-01     | 60000        | FIAT |
    When I run "mot.py:first_tests"
    Then the result is exactly:
      | vehicle_id | make | age | mileage | passed |
      | 1          | FORD | 9   | 80000   | false  |
      | 2          | KIA  | 4   | 30000   | true   |
      | 3          | KIA  | 3   | null    | true   |

  Scenario: Older cars have gone further
    Given a table "cars":
      | age | mileage |
      | 4   | 20000   |
      | 6   | 60000   |
      | 8   | 40000   |
    When I run "mot.py:age_and_mileage"
    Then the result is:
      | covariance | correlation |
      | 20000      | 0.5         |

  Scenario: The script writes the pass rate by age, by make and by mileage
    When I run "mot.py" with:
      | results | data/results.csv |
      | out     | ${folder}        |
    Then the json files in "by-age" are:
      | age | cars | pass_rate |
      | 4   | 2    | 1         |
      | 12  | 2    | 0.5       |
    And the json files in "by-make" are:
      | make  | cars | pass_rate |
      | FORD  | 2    | 0.5       |
      | HONDA | 1    | 1         |
      | KIA   | 1    | 1         |
    And the json files in "by-mileage" are:
      | mileage | cars | pass_rate |
      | 30000   | 2    | 1         |
      | 120000  | 2    | 0.5       |

  Scenario: The forest beats always guessing the commonest result
    # Worn cars fail, but one result in eleven goes the other way.
    When I run the SQL:
      """
      CREATE TEMP VIEW cars AS
      SELECT id AS vehicle_id, 3 + id % 15 AS age, id % 17 * 10000 AS mileage,
             (age + mileage / 10000 < 21) != (id % 11 = 0) AS passed
      FROM range(400)
      """
    And I run "mot.py:forest_score" with:
      | seed | 7 |
    Then every row of the result satisfies "forest > guessing + 0.1"
