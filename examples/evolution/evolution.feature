Feature: Finding a peak by evolution

  The fitness is sin(x) + sin(x / 5). Its highest peak is 2, at x = 7.854, and there is a lower one near 1.8.
  The three members start at 0, 3.3 and 6.7. What a round does is chance, so the checks are of what must hold anyway.

  Scenario: Nobody starts near the peak
    When I run "evolve.ts" with:
      | seed   | 2 |
      | size   | 3 |
      | rounds | 0 |
    Then every row of the result satisfies "abs(x - 7.854) > 1"

  Scenario: The population keeps its size, and the best ends near the peak
    When I run "evolve.ts" with:
      | seed   | 2  |
      | size   | 3  |
      | rounds | 25 |
    Then the result has 3 rows
    And the result has no duplicate "x"
    And the result contains, within 0.2:
      | best | x     |
      | true | 7.854 |
