* A workshop makes chairs, tables and desks over three months. It may keep stock
* from one month to the next and buy overtime, and wants the largest profit.
NAME          PLAN
OBJSENSE
    MAX
ROWS
 N  profit
 L  labour_jan
 L  timber_jan
 E  balance_chairs_jan
 E  balance_tables_jan
 E  balance_desks_jan
 L  labour_feb
 L  timber_feb
 E  balance_chairs_feb
 E  balance_tables_feb
 E  balance_desks_feb
 L  labour_mar
 L  timber_mar
 E  balance_chairs_mar
 E  balance_tables_mar
 E  balance_desks_mar
COLUMNS
    make_chairs_jan   profit                 -14
    make_chairs_jan   labour_jan               2
    make_chairs_jan   timber_jan               1
    make_chairs_jan   balance_chairs_jan       1
    sell_chairs_jan   profit                  45
    sell_chairs_jan   balance_chairs_jan      -1
    stock_chairs_jan  profit                  -1
    stock_chairs_jan  balance_chairs_jan      -1
    stock_chairs_jan  balance_chairs_feb       1
    make_tables_jan   profit                 -52
    make_tables_jan   labour_jan               5
    make_tables_jan   timber_jan               6
    make_tables_jan   balance_tables_jan       1
    sell_tables_jan   profit                 140
    sell_tables_jan   balance_tables_jan      -1
    stock_tables_jan  profit                  -3
    stock_tables_jan  balance_tables_jan      -1
    stock_tables_jan  balance_tables_feb       1
    make_desks_jan    profit                 -81
    make_desks_jan    labour_jan               9
    make_desks_jan    timber_jan               7
    make_desks_jan    balance_desks_jan        1
    sell_desks_jan    profit                 210
    sell_desks_jan    balance_desks_jan       -1
    stock_desks_jan   profit                  -4
    stock_desks_jan   balance_desks_jan       -1
    stock_desks_jan   balance_desks_feb        1
    overtime_jan      profit                 -13
    overtime_jan      labour_jan              -1
    make_chairs_feb   profit                 -14
    make_chairs_feb   labour_feb               2
    make_chairs_feb   timber_feb               1
    make_chairs_feb   balance_chairs_feb       1
    sell_chairs_feb   profit                  45
    sell_chairs_feb   balance_chairs_feb      -1
    stock_chairs_feb  profit                  -1
    stock_chairs_feb  balance_chairs_feb      -1
    stock_chairs_feb  balance_chairs_mar       1
    make_tables_feb   profit                 -52
    make_tables_feb   labour_feb               5
    make_tables_feb   timber_feb               6
    make_tables_feb   balance_tables_feb       1
    sell_tables_feb   profit                 140
    sell_tables_feb   balance_tables_feb      -1
    stock_tables_feb  profit                  -3
    stock_tables_feb  balance_tables_feb      -1
    stock_tables_feb  balance_tables_mar       1
    make_desks_feb    profit                 -81
    make_desks_feb    labour_feb               9
    make_desks_feb    timber_feb               7
    make_desks_feb    balance_desks_feb        1
    sell_desks_feb    profit                 210
    sell_desks_feb    balance_desks_feb       -1
    stock_desks_feb   profit                  -4
    stock_desks_feb   balance_desks_feb       -1
    stock_desks_feb   balance_desks_mar        1
    overtime_feb      profit                 -13
    overtime_feb      labour_feb              -1
    make_chairs_mar   profit                 -14
    make_chairs_mar   labour_mar               2
    make_chairs_mar   timber_mar               1
    make_chairs_mar   balance_chairs_mar       1
    sell_chairs_mar   profit                  45
    sell_chairs_mar   balance_chairs_mar      -1
    make_tables_mar   profit                 -52
    make_tables_mar   labour_mar               5
    make_tables_mar   timber_mar               6
    make_tables_mar   balance_tables_mar       1
    sell_tables_mar   profit                 140
    sell_tables_mar   balance_tables_mar      -1
    make_desks_mar    profit                 -81
    make_desks_mar    labour_mar               9
    make_desks_mar    timber_mar               7
    make_desks_mar    balance_desks_mar        1
    sell_desks_mar    profit                 210
    sell_desks_mar    balance_desks_mar       -1
    overtime_mar      profit                 -13
    overtime_mar      labour_mar              -1
RHS
    limit             labour_jan             720
    limit             timber_jan             620
    limit             labour_feb             680
    limit             timber_feb             600
    limit             labour_mar             760
    limit             timber_mar             580
BOUNDS
 UP bound  sell_chairs_jan     120
 UP bound  sell_tables_jan      40
 UP bound  sell_desks_jan       25
 UP bound  overtime_jan         60
 UP bound  sell_chairs_feb     160
 UP bound  sell_tables_feb      55
 UP bound  sell_desks_feb       30
 UP bound  overtime_feb         60
 UP bound  sell_chairs_mar     260
 UP bound  sell_tables_mar      70
 UP bound  sell_desks_mar       45
 UP bound  overtime_mar         60
ENDATA
