/* Every step. Each name stands for the descriptor scree_NAME. */
