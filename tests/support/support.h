/* What the test programs share. */
#pragma once

#include <echelon/solve.h>

/* g_test_init(), with a scratch folder for each test. */
void test_init(int *argc, char ***argv);

/* A path in the test's scratch folder, which goes when the program ends; NULL for the folder. */
char *test_scratch_path(const char *name);
/* Writes a scratch file and returns its path. */
char *test_write_file(const char *name, const char *text);
/* A file below tests/. */
char *test_source_path(const char *relative);
/* A file below ../shared, or NULL after marking the test skipped. */
char *test_shared_path(const char *relative);

/* Places with ids from 1 on a coarse grid, so that some coincide and some lie exactly a whole
 * radius apart. Weights are whole numbers from 0 to 99. */
EchPlaces *test_random_places(GRand *random, EchSpace space, guint count, int grid_size);

/* Solves for so many generations, and asserts that this gives a plan. The context may be NULL. */
EchPlan *test_solve_for(const EchProblem *problem, EchAlgorithm algorithm, guint64 generations,
                        guint threads, const EchSolveContext *context);
