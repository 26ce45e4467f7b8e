/* Every method, the default first. Each name stands for the descriptor scree_NAME. */

OP(superposition)
OP(file)
