Feature: The Game of Life

  Scenario: A block stays
    Given the grid:
      | # | # |
      | # | # |
    When 1 generation passes
    Then the grid is:
      | # | # |
      | # | # |

  Scenario: A dead cell with four neighbours stays dead
    Given the grid:
      |   | # |   |
      | # |   | # |
      |   | # |   |
    When 1 generation passes
    Then the grid is:
      |   | # |   |
      | # |   | # |
      |   | # |   |

  Scenario: A blinker returns in two
    Given the grid:
      |   |   |   |
      | # | # | # |
      |   |   |   |
    When 1 generation passes
    Then the grid is:
      |   | # |   |
      |   | # |   |
      |   | # |   |
    When 1 generation passes
    Then the grid is:
      |   |   |   |
      | # | # | # |
      |   |   |   |

  Scenario: A glider moves in four
    Given the grid:
      |   | # |   |   |
      |   |   | # |   |
      | # | # | # |   |
      |   |   |   |   |
    When 4 generations pass
    Then the grid is:
      |   |   |   |   |
      |   |   | # |   |
      |   |   |   | # |
      |   | # | # | # |
