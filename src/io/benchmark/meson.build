library_sources += files('derive.c', 'layers.c', 'read.c', 'scanner.c', 'write.c')
