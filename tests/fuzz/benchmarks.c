#include "target.h"

#include <echelon/benchmark.h>

void fuzz_add_seeds(GPtrArray *seeds) {
  static const char *const texts[] = {
      "2 3\ncapacity 10.\n50 12.5\n1 4 5\n1 6 2\n1 3 3\n",
      "FILE: small.txt\n2 3 0\n1 10 4 6 3\n2 12 5 2 3\n",
      "MLUFLP 2 2\n1 2\n10\n5 6\n1\n2\n3 4\n5 6\n",
      NULL,
  };
  fuzz_add_texts(seeds, texts);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchProblem) problem = ech_benchmark_parse("fuzz", bytes, &error);
  g_assert_true(!problem != !error);
  g_assert_true(!error || g_utf8_validate(error->message, -1, NULL));
  fuzz_n_accepted += problem && ech_problem_check(problem, NULL);
  return 0;
}
