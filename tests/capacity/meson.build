library_tests += {'capacity': files('../model/flow-cases.c', 'cases.c', 'test-capacity.c')}
library_tests += {'capacity-parts': files('../model/flow-cases.c', 'cases.c', 'test-parts.c')}
