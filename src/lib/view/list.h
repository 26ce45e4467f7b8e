/* Every view, the default first. Each name stands for the descriptor scree_NAME. */

OP(relief)
OP(map)
OP(mountain)
OP(globe)
