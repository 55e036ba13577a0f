Feature: Counting words

  Background:
    Given the text:
      """
      The tide comes in, the tide goes out.
      The gulls stay.
      """

  Scenario: Case and punctuation do not matter
    When I count the words
    Then the result contains:
      | word | count |
      | the  | 3     |
      | tide | 2     |
      | out  | 1     |
    And the result has 8 rows

  Scenario: The commonest come first, and ties go by the alphabet
    When I count the words
    And I keep the 3 commonest
    Then the result is, in order:
      | word  |
      | the   |
      | tide  |
      | comes |
