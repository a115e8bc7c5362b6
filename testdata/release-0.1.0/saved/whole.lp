Maximize
 gain: 3 x + 2 y
Subject To
 room: 2 x + 2 y <= 5
General
 x
End
