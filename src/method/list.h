/* Every method, the default first. Each name stands for the descriptor scree_NAME. */

OP(superposition)
OP(subdivision)
OP(triangle)
OP(centroid)
OP(diamond_square)
OP(perlin)
OP(spectral)
OP(exact)
OP(waves_method)
OP(file)
