subdir('engine')
subdir('coverage')
subdir('supply')
subdir('workforce')
