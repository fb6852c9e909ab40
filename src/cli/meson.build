cli_sources = files('json.c', 'main.c', 'output.c', 'result.c')

subdir('commands')
subdir('flags')
