/* Every step. Each name stands for the descriptor scree_NAME. */
OP(blend_step)
OP(arithmetic_step)
OP(remap_step)
OP(power_step)
OP(terraces_step)
OP(blur_step)
OP(resample_step)
