/* The derive command: a multi-level benchmark from a one-level one. */
#include "base/files.h"
#include "cli/commands/commands.h"
#include "cli/flags/exports.h"

#include <echelon/benchmark.h>

static void declare(Arguments *arguments) {
  static const Flag flags[] = {
      {"levels", 0, "N,N,…", N_("How many of the sites go to each level, top first")},
      {"output", 'o', "FILE", N_("The file to write")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

static gboolean write_benchmark(GOutputStream *stream, gpointer problem, GError **error) {
  return ech_benchmark_write(problem, stream, error);
}

static gboolean run(const Invocation *call, GError **error) {
  const char *source = arguments_word(call->arguments, 0);
  if (!source)
    return ech_fail(error, ECH_ERROR_INPUT, _("name a file"));
  const char *levels = arguments_require(call->arguments, "levels", error);
  const char *path = levels ? arguments_require(call->arguments, "output", error) : NULL;
  if (!path || !arguments_all_used(call->arguments, error) ||
      !check_destination(call->arguments, path, error))
    return FALSE;
  g_auto(GStrv) words = g_strsplit(levels, ",", -1);
  guint sizes[ECH_MAX_LEVELS], n_levels = 0;
  for (guint64 size; words[n_levels]; sizes[n_levels++] = size)
    if (n_levels == ECH_MAX_LEVELS ||
        !g_ascii_string_to_unsigned(words[n_levels], 10, 1, G_MAXINT, &size, NULL))
      return arguments_reject("levels", error, _("give up to %d counts, such as 6,14,30"),
                              ECH_MAX_LEVELS);
  g_autoptr(EchProblem) problem = ech_benchmark_read(source, error);
  g_autoptr(EchProblem) derived =
      problem ? ech_benchmark_derive(problem, sizes, n_levels, error) : NULL;
  return derived && ech_replace_file_from_stream(path, write_benchmark, derived, error);
}

const Command derive_command = {
    "derive", "BENCHMARK", N_("Make a multi-level benchmark from a one-level one"), declare, run};
