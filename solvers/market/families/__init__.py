"""The constraint families. Each is a function that adds its variables, its rows and its part of the prices.

Their docstrings use the symbols of the specifications, which docs/reference/formulation.md lists. The most common are:

    EN            energy schedule, positive for supply       u          1 when online
    RU, RD        regulation up and down                     y, w       1 at a start-up, and at a shut-down
    SR, NR        spinning and non-spinning reserve          LOL, UOL   lower and upper operating limits
    IRU, IRD      imbalance reserve up and down              LEL, UEL   lower and upper economic limits
    FRU, FRD      flexible ramp up and down                  T          a transfer between BAAs
    RCU, RCD      reliability capacity up and down           h          the length of an interval, in hours

A constraint holds in every interval t, and [t] is written only where it joins intervals. A product that a market does
not have is zero. A name on the right of an inequality is that of its rows.
"""
