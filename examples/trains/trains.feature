Feature: Trains

  Scenario: The board lists the next two hours, by when each train will really leave
    Given the current time is "2025-03-03 23:30"
    And a table "services":
      | station | scheduled | estimate  | destination |
      | ASH     | 01:30     | Cancelled | Dunmere     |
      | ASH     | 01:31     | On time   | Dunmere     |
      | ASH     | 23:20     | 00:05     | Birchby     |
      | ASH     | 23:29     | On time   | Birchby     |
      | ASH     | 23:45     | Delayed   | Dunmere     |
      | ASH     | 23:45     | On time   | Cold Cross  |
      | BIR     | 23:50     | On time   | Cold Cross  |
    When I run "board.sql" with:
      | station | ASH |
    Then the result is, in order:
      | scheduled | destination | estimate  | minutes |
      | 23:45     | Cold Cross  | On time   | 15      |
      | 23:45     | Dunmere     | Delayed   | 15      |
      | 23:20     | Birchby     | 00:05     | 35      |
      | 01:30     | Dunmere     | Cancelled | 120     |

  Scenario: A route has each stop once, with its position if that is known
    Given a table "services":
      | service | stop | station |
      | 1A01    | 3    | CCR     |
      | 1A01    | 1    | BIR     |
      | 1A01    | 2    | ASH     |
      | 2B02    | 1    | ASH     |
    And a table "stations":
      | crs | name            | latitude | longitude |
      | ASH | Ashwell         | 52.0     | -1.0      |
      | BIR | Birchby         | 53.0     | -2.0      |
      | BIR | Birchby (north) | 53.2     | -2.2      |
    When I run "route.sql" with:
      | service | 1A01 |
    Then the result is, in order:
      | stop | station | name    | latitude | longitude |
      | 1    | BIR     | Birchby | 53.1     | -2.1      |
      | 2    | ASH     | Ashwell | 52.0     | -1.0      |
      | 3    | CCR     | null    | null     | null      |

  Rule: Alerts

    Scenario: One for a cancellation, or for 15 minutes late, across midnight too
      Given the current time is "2025-03-03 21:00"
      And a table "sent_alerts":
        | service | station | problem | sent             |
        | 1A03    | ASH     | late    | 2025-03-03 20:50 |
      And a table "services":
        | service | station | scheduled | estimate  |
        | 1A01    | ASH     | 21:10     | On time   |
        | 1A02    | ASH     | 21:10     | Delayed   |
        | 1A03    | ASH     | 21:10     | Cancelled |
        | 1A04    | ASH     | 21:50     | 22:04     |
        | 1A05    | ASH     | 21:50     | 22:05     |
        | 1A06    | ASH     | 23:55     | 00:10     |
        | 1A06    | ASH     | 23:55     | 00:10     |
        | 1A07    | ASH     | 23:55     | 00:09     |
        | 1A08    | ASH     | 00:01     | 23:59     |
      When I run "alert.sql"
      Then the result is:
        | service | station | problem   |
        | 1A03    | ASH     | cancelled |
        | 1A05    | ASH     | late      |
        | 1A06    | ASH     | late      |

    Scenario Outline: Only Monday to Friday, 06:00 to 21:59, and once in 24 hours: <case>
      Given the time zone is "Europe/London"
      And the current time is "<now>"
      And a table "sent_alerts":
        | service | station | problem   | sent             |
        | 1A03    | ASH     | cancelled | 2025-06-03 12:00 |
      And a table "services":
        | service | station | scheduled | estimate  |
        | 1A03    | ASH     | 22:30     | Cancelled |
      When I run "alert.sql"
      Then the result has <alerts> rows

      Examples:
        | case              | now              | alerts |
        | a minute too soon | 2025-06-04 11:59 | 0      |
        | a day later       | 2025-06-04 12:00 | 1      |
        | Friday evening    | 2025-06-06 21:59 | 1      |
        | Friday night      | 2025-06-06 22:00 | 0      |
        | Saturday          | 2025-06-07 12:00 | 0      |
        | Monday at dawn    | 2025-06-09 05:59 | 0      |
        | Monday morning    | 2025-06-09 06:00 | 1      |
