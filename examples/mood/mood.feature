Feature: The mood of a team

  Rule: One vote a person a week, and the last wins

    Background:
      Given a stored table "team.votes":
        | person | week       | mood | cast_at          |
        | ana    | 2025-03-03 | good | 2025-03-04 09:00 |
        | ben    | 2025-03-03 | meh  | 2025-03-05 09:00 |

    Scenario: A later vote replaces the one of the same week, which ends on Sunday
      Given a table "new_votes":
        | person | mood     | cast_at          |
        | ana    | bad      | 2025-03-09 23:59 |
        | ana    | awesome  | 2025-03-06 12:00 |
        | ben    | terrible | 2025-03-10 00:00 |
        | cy     | good     | 2025-03-07 16:00 |
      When I run "record-votes.sql"
      Then the table "team.votes" is:
        | person | week       | mood     | cast_at          |
        | ana    | 2025-03-03 | bad      | 2025-03-09 23:59 |
        | ben    | 2025-03-03 | meh      | 2025-03-05 09:00 |
        | ben    | 2025-03-10 | terrible | 2025-03-10 00:00 |
        | cy     | 2025-03-03 | good     | 2025-03-07 16:00 |

    Scenario: A vote that is no later than the stored one changes nothing
      Given a table "new_votes":
        | person | mood | cast_at          |
        | ana    | bad  | 2025-03-03 08:00 |
        | ben    | bad  | 2025-03-05 09:00 |
      When I run "record-votes.sql"
      Then the table "team.votes" is:
        | person | mood |
        | ana    | good |
        | ben    | meh  |

  Rule: Happiness is the mean score times 100

    Scenario: Each week has its own, and a mood that is not known does not count
      Given a table "team.votes":
        | week       | mood     |
        | 2025-03-10 | terrible |
        | 2025-03-03 | awesome  |
        | 2025-03-03 | good     |
        | 2025-03-03 | good     |
        | 2025-03-03 | hungry   |
      When I run "happiness.sql"
      Then the result is, in order, within 0.01:
        | week       | votes | happiness | verdict  |
        | 2025-03-03 | 3     | 233.33    | awesome  |
        | 2025-03-10 | 1     | -500      | terrible |

    Scenario Outline: <votes> <mood> votes in a thousand, and the rest meh, make a week that is <verdict>
      When I run the SQL:
        """
        CREATE SCHEMA team;
        CREATE VIEW team.votes AS
        SELECT DATE '2025-03-03' AS week, IF(id < <votes>, '<mood>', 'meh') AS mood FROM range(1000)
        """
      And I run "happiness.sql"
      Then the result is:
        | happiness   | verdict   |
        | <happiness> | <verdict> |

      Examples:
        | votes | mood     | happiness | verdict  |
        | 401   | awesome  | 200.5     | awesome  |
        | 400   | awesome  | 200       | good     |
        | 501   | good     | 50.1      | good     |
        | 500   | good     | 50        | meh      |
        | 500   | bad      | -50       | meh      |
        | 501   | bad      | -50.1     | bad      |
        | 400   | terrible | -200      | bad      |
        | 401   | terrible | -200.5    | terrible |
