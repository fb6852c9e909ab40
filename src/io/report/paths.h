/* The files that an export writes. */
#pragma once

#include <echelon/problem.h>

/* `path`, and for CSV every file that may be written beside it. */
GStrv ech_report_list_paths(const EchProblem *problem, const char *path);
