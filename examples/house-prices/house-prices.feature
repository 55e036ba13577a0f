Feature: House prices in one part of the country

  Scenario: Sales inside the box, or on its edge, are written as Parquet, with their positions
    Given a file "sales.csv" containing:
      """
      "{A1}","185000","2021-03-12 00:00","LS6 2AB","T","N","F","4","","MILL ROW, EAST","","LEEDS","LEEDS","WEST YORKSHIRE","A","A"
      "{A2}","240000","2021-07-01 00:00","YO1 7HH","F","Y","L","12","FLAT 3","QUAY WALK","","YORK","YORK","YORK","A","A"
      "{A3}","410000","2021-09-30 00:00","TR1 2XQ","D","N","F","1","","KILN LANE","","TRURO","CORNWALL","CORNWALL","A","A"
      "{A4}","99000","2021-11-05 00:00","","T","N","F","8","","HIGH STREET","","LEEDS","LEEDS","WEST YORKSHIRE","A","A"
      "{A5}","150000","2021-12-01 00:00","ST10 1AA","S","N","F","2","","BANK END","","CHEADLE","CHEADLE","STAFFORDSHIRE","A","A"
      "{A6}","135000","2021-12-02 00:00","DN1 3QT","S","N","F","9","","GAS LANE","","DONCASTER","DONCASTER","SOUTH YORKSHIRE","A","A"
      "{A7}","128000","2021-12-03 00:00","HU1 4RS","T","N","F","5","","DOCK SIDE","","HULL","HULL","HULL","A","A"
      "{A8}","205000","2021-12-06 00:00","LE1 5PW","T","N","F","7","","LOOM YARD","","LEICESTER","LEICESTER","LEICESTER","A","A"
      """
    And a table "postcodes":
      | postcode | latitude | longitude |
      | LS6      | 53.82    | -1.57     |
      | YO1      | 54.0     | -1.08     |
      | TR1      | 50.26    | -5.05     |
      | ST10     | 53.0     | -2.0      |
      | DN1      | 53.52    | -1.0      |
      | HU1      | 53.74    | -0.33     |
      | LE1      | 52.63    | -1.13     |
    When I run "locate-sales.sql" with:
      | sales | ${folder}/sales.csv |
      | out   | ${folder}/located   |
      | south | 53.0                |
      | north | 54.0                |
      | west  | -2.0                |
      | east  | -1.0                |
    Then the parquet files in "located" are exactly:
      | id   | price: int | sold: date | town      | latitude | longitude |
      | {A1} | 185000     | 2021-03-12 | LEEDS     | 53.82    | -1.57     |
      | {A2} | 240000     | 2021-07-01 | YORK      | 54.0     | -1.08     |
      | {A5} | 150000     | 2021-12-01 | CHEADLE   | 53.0     | -2.0      |
      | {A6} | 135000     | 2021-12-02 | DONCASTER | 53.52    | -1.0      |

  Scenario: Prices are summed up by town and year
    Given a table "located":
      | town  | sold       | price  |
      | YORK  | 2021-07-01 | 240000 |
      | LEEDS | 2021-01-01 | 100000 |
      | LEEDS | 2021-06-15 | 150000 |
      | LEEDS | 2021-12-31 | 210000 |
      | LEEDS | 2022-01-01 | 300000 |
    When I run "prices-by-town.sql"
    Then the result is, in order:
      | town  | year | sales | average   | least  | greatest |
      | LEEDS | 2021 | 3     | 153333.33 | 100000 | 210000   |
      | LEEDS | 2022 | 1     | 300000    | 300000 | 300000   |
      | YORK  | 2021 | 1     | 240000    | 240000 | 240000   |
