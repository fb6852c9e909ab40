#include "solver/coverage/algorithms.h"
#include "solver/coverage/tie-break.h"
#include "solver/solvers.h"

const EchSolver *ech_coverage_solver(void) {
  static const EchSolver solver = {
      .algorithms =
          {
              [ECH_ALGORITHM_HYBRID] = ech_cover_solve_hybrid,
              [ECH_ALGORITHM_CLASSIC] = ech_cover_solve_classic,
              [ECH_ALGORITHM_EXACT] = ech_cover_solve_exact,
              [ECH_ALGORITHM_ENUMERATE] = ech_cover_enumerate,
          },
      .model = ech_cover_textbook_model,
      .polish = ech_shorten_travel,
  };
  return &solver;
}
