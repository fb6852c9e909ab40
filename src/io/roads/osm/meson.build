library_sources += files('input.c', 'osm.c', 'pbf.c', 'xml.c')

library_dependencies += [
  dependency('expat', include_type: 'system'),
  dependency('libdeflate', include_type: 'system'),
  dependency('libprotobuf-c', include_type: 'system'),
  dependency('zlib', include_type: 'system'),
  cc.find_library('bz2'),
]
library_sources += custom_target('osm-messages',
  input: 'messages.proto',
  output: ['messages.pb-c.c', 'messages.pb-c.h'],
  command: [find_program('protoc-c'), '--proto_path=@CURRENT_SOURCE_DIR@', '--c_out=@OUTDIR@', '@INPUT@'],
)
