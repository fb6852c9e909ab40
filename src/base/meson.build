library_sources += files('base.c', 'files.c', 'format.c', 'parallel.c', 'quantile.c', 'temporary.c')

# In a header of its own, so that another prefix rebuilds one file.
configure_file(output: 'prefix.h', configuration: {'ECH_PREFIX': '"@0@"'.format(get_option('prefix'))})
