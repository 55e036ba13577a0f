Feature: Something for the light to show

  Scenario: Green
    When I execute SQL "SELECT 2 + 2"
    Then the query result is "4"

  Scenario: Red, on purpose
    When I execute SQL "SELECT 2 + 2"
    Then the query result is "5"
