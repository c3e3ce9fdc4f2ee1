* A bakery's plan for one day: how many trays of each product earn the most.
* MARGIN is in euros a tray. OVEN, PROOFER and LABOUR are in hours, FLOUR and
* BUTTER in kilograms. CAFE_ORDER is the least that a cafe must get, in trays.
NAME bakery
OBJSENSE
    MAX
ROWS
 N  MARGIN
 L  OVEN
 L  PROOFER
 L  LABOUR
 L  FLOUR
 L  BUTTER
 G  CAFE_ORDER
COLUMNS
    baguette   MARGIN   14     OVEN        0.4
    baguette   PROOFER  0.8    LABOUR      0.25
    baguette   FLOUR    6      CAFE_ORDER  1
    sourdough  MARGIN   27     OVEN        0.75
    sourdough  PROOFER  1.5    LABOUR      0.5
    sourdough  FLOUR    8
    rolls      MARGIN   17     OVEN        0.25
    rolls      PROOFER  0.5    LABOUR      0.5
    rolls      FLOUR    4      CAFE_ORDER  1
    croissant  MARGIN   30     OVEN        0.3
    croissant  PROOFER  0.6    LABOUR      0.75
    croissant  FLOUR    3      BUTTER      1.5
    brioche    MARGIN   26     OVEN        0.5
    brioche    PROOFER  1      LABOUR      0.5
    brioche    FLOUR    4      BUTTER      2
RHS
    RHS        OVEN     48     PROOFER     96
    RHS        LABOUR   50     FLOUR       800
    RHS        BUTTER   30     CAFE_ORDER  30
BOUNDS
 UP BOUND      brioche  10
ENDATA
