/* A short, seeded run of a fuzz target, for any compiler. */
#include "support/support.h"
#include "target.h"

#define N_RUNS 1000
#define MAX_EDITS 4

static void edit(GRand *random, GString *input, GBytes *donor) {
  static const char signs[] = "\n\r\t ,;\"'.-+e09()[]{}\0\1\xff\xc3";
  int at = g_rand_int_range(random, 0, (int)input->len + 1);
  int span = g_rand_int_range(random, 1, 12);
  char sign = signs[g_rand_int_range(random, 0, sizeof signs - 1)];
  gsize size = 0;
  const char *other = g_bytes_get_data(donor, &size);
  int from = g_rand_int_range(random, 0, (int)size);
  switch (g_rand_int_range(random, 0, 6)) {
  case 0:
    g_string_insert_c(input, at, sign);
    break;
  case 1:
    g_string_erase(input, at, MIN(span, (int)input->len - at));
    break;
  case 2:
    g_string_insert_len(input, at, other + from, MIN(span, (int)size - from));
    break;
  case 3:
    g_string_overwrite_len(input, at, &sign, 1);
    break;
  case 4:
    g_string_overwrite_len(input, at, &(char){(char)g_rand_int(random)}, 1);
    break;
  default:
    g_string_truncate(input, span == 1 ? (gsize)at : input->len);
  }
}

/* A block of the exact size lets a sanitizer see any read past the end. */
static void feed(const char *data, gsize size) {
  g_autofree uint8_t *exact = g_memdup2(data, size);
  LLVMFuzzerTestOneInput(exact, size);
}

static void test_mutations(void) {
  g_autoptr(GPtrArray) seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  fuzz_add_seeds(seeds);
  for (guint i = 0; i < seeds->len; i++)
    feed(g_bytes_get_data(seeds->pdata[i], NULL), g_bytes_get_size(seeds->pdata[i]));
  g_assert_cmpuint(fuzz_n_accepted, ==, seeds->len);

  for (guint run = 0; run < N_RUNS; run++) {
    GBytes *seed = seeds->pdata[run % seeds->len];
    g_autoptr(GString) input =
        g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));
    for (int edits = g_rand_int_range(random, 0, MAX_EDITS); edits >= 0; edits--)
      edit(random, input, seeds->pdata[g_rand_int_range(random, 0, (int)seeds->len)]);
    feed(input->str, input->len);
  }
  g_assert_cmpuint(fuzz_n_accepted, >, N_RUNS / 50);
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/fuzz/mutations", test_mutations);
  return g_test_run();
}
