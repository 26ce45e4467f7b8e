size: 8x8x8
compare: {seeds: 2, methods: [exact, {label: x, method: centroid, levels: 2}]}
