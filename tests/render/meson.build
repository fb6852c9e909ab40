executable('bench-drawing', '../bench/drawing.c', dependencies: core, build_by_default: false)
