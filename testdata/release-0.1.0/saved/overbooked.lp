\ A bakery has promised more than its oven can bake: this model is infeasible.
Minimize
 cost: 0.9 bread + 2.4 cake + 0.5 rolls
Subject To
 oven_hours:  0.05 bread + 0.2 cake + 0.02 rolls <= 14
 flour_kg:    0.5 bread + 0.3 cake + 0.1 rolls <= 150
 bread_order: bread >= 180
 cake_order:  cake >= 25
 rolls_order: rolls >= 100
End
