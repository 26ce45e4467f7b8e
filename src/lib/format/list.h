/* Every format. Each name stands for the descriptor scree_NAME_format. */

FORMAT(png)
FORMAT(png16)
FORMAT(r16)
FORMAT(raw)
FORMAT(npy)
FORMAT(tiles)
FORMAT(normals)
FORMAT(obj)
FORMAT(stl)
FORMAT(plants)
FORMAT(asc)
FORMAT(headerless)
