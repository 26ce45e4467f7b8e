description: “a: b”
layers:
	a: &a {hurst: 0.5}
field:
	<<: *a
	steps:
		- blend: {with: a}
		- blur
outputs: [tiles: {tile: 9}, stl]
sweep:
	seed: 1..2
	field.method: [perlin, subdivision]
