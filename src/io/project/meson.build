library_sources += files('decode.c', 'encode.c', 'file.c', 'parts.c')
library_dependencies += dependency('zlib', include_type: 'system')
