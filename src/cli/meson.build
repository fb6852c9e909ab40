cli_sources = files('figures.c', 'json.c', 'main.c', 'output.c', 'result.c', 'roster.c')

subdir('commands')
subdir('flags')
