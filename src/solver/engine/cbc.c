/* Solves a model with the Cbc program. Its library cannot be cancelled; a process can be killed.
 *
 * Cbc 2.10 mixes up signs when it maximises from a starting solution, so it is always given a
 * minimisation. */
#include "base/files.h"
#include "base/temporary.h"
#include "solver/engine/mip-private.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>

#include <math.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#define PROGRAM "cbc"
#define MODEL_FILE "model.lp"
#define START_FILE "start.txt"
#define SOLUTION_FILE "solution.txt"

#define POLL_MILLISECONDS 10
/* How long Cbc has to write its best solution once it is asked to stop. */
#define STOP_MICROSECONDS 80000
/* Cbc overruns its time limit, so it gets this share of what is left. */
#define TIME_SHARE 0.95
/* Where the coefficients of one row differ by more than this, Cbc may lose the small ones. It can
 * still find solutions, but proves nothing. */
#define MAX_ROW_SPREAD 1e10

typedef struct {
  const EchMip *mip;
  const double *start;
  EchRun *run;
  char *folder;
  double max_seconds;
  EchScaling scaling; /* the figures below are in Cbc's units */
  double bound, incumbent;
  double found; /* the incumbent as the log prints it */
  double seconds_allowed;
  gboolean cut_short;
  int log;       /* a file descriptor, or -1 */
  GString *line; /* what has come of the log's last line */
} Cbc;

static gboolean write_model(GOutputStream *stream, const Cbc *cbc, GError **error) {
  return ech_mip_write_for_cbc(cbc->mip, &cbc->scaling, cbc->run, stream, error);
}

static gboolean write_start(GOutputStream *stream, const Cbc *cbc, GError **error) {
  g_autoptr(GString) text = g_string_new("Feasible - objective value 0\n");
  for (guint i = 0; i < cbc->mip->columns->len; i++)
    if (ech_mip_column(cbc->mip, i)->whole)
      g_string_append_printf(text, "%u x%u %.0f\n", i, i, cbc->start[i]);
  return g_output_stream_write_all(stream, text->str, text->len, NULL, NULL, error);
}

static gboolean write_file(const Cbc *cbc, const char *name,
                           gboolean (*fill)(GOutputStream *, const Cbc *, GError **),
                           GError **error) {
  g_autoptr(GFile) file = g_file_new_build_filename(cbc->folder, name, NULL);
  g_autoptr(GOutputStream) stream =
      G_OUTPUT_STREAM(g_file_create(file, G_FILE_CREATE_PRIVATE, NULL, error));
  return stream != NULL && fill(stream, cbc, error) && g_output_stream_close(stream, NULL, error);
}

/* The child dies with its parent, and leaves the terminal's Ctrl-C to it. It must hear the SIGINT
 * that asks for its solution, even where the parent has blocked that signal. */
static void tie_to_parent(gpointer parent) {
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != GPOINTER_TO_INT(parent))
    _exit(1);
}

/* Into a pipe Cbc writes in blocks, and a kill would lose the last one with the bound in it. To a
 * terminal it writes each line at once, so a pipe is only the second choice. */
static gboolean open_log(int ends[2], GError **error) {
  char name[64];
  ends[0] = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (ends[0] >= 0) {
    gboolean ready = grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0 &&
                     ptsname_r(ends[0], name, sizeof name) == 0;
    ends[1] = ready ? open(name, O_WRONLY | O_NOCTTY | O_CLOEXEC) : -1;
    if (ends[1] >= 0)
      return TRUE;
    close(ends[0]);
  }
  return g_unix_open_pipe(ends, FD_CLOEXEC, error);
}

static GSubprocess *spawn(Cbc *cbc, const char *program, GError **error) {
  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  g_strv_builder_add_many(words, program, MODEL_FILE, "-ratioGap", "0", "-increment", "1e-7", NULL);
  cbc->seconds_allowed =
      TIME_SHARE * fmax(fmin(ech_run_get_seconds_left(cbc->run), cbc->max_seconds), 0.01);
  char seconds[G_ASCII_DTOSTR_BUF_SIZE];
  if (isfinite(cbc->seconds_allowed))
    g_strv_builder_add_many(words, "-timeMode", "elapsed", "-seconds",
                            ech_number_to_text(cbc->seconds_allowed, seconds), NULL);
  if (cbc->start != NULL)
    g_strv_builder_add_many(words, "-mipStart", START_FILE, NULL);
  g_strv_builder_add_many(words, "-solve", "-solution", SOLUTION_FILE, NULL);
  g_auto(GStrv) arguments = g_strv_builder_end(words);

  int ends[2];
  if (!open_log(ends, error))
    return NULL;
  cbc->log = ends[0];
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_take_stdout_fd(launcher, ends[1]);
  g_subprocess_launcher_set_cwd(launcher, cbc->folder);
  g_subprocess_launcher_set_child_setup(launcher, tie_to_parent, GINT_TO_POINTER(getpid()), NULL);
  return g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, error);
}

static double number_after(const char *line, const char *words) {
  const char *found = strstr(line, words);
  if (found == NULL)
    return NAN;
  char *end;
  double value = g_ascii_strtod(found + strlen(words), &end);
  return end > found + strlen(words) && fabs(value) < 1e40 ? value : NAN;
}

/* The log rounds its figures, so each is lowered by its last digit. */
static void read_log_line(Cbc *cbc, const char *line) {
  static const struct {
    const char *prefix, *words;
    double rounding;
    gboolean is_solution;
  } patterns[] = {
      {"Continuous objective", "value is ", 1e-5},
      {"Cbc0013I", " to ", 1e-7},
      {"Cbc0010I", "best possible ", 1e-7},
      {"Cbc0005I", "best possible ", 1e-7},
      {"Cbc0045I", "solution with cost ", 1e-5, TRUE},
      {"Cbc00", "Integer solution of ", 1e-7, TRUE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(patterns); i++) {
    if (!g_str_has_prefix(line, patterns[i].prefix))
      continue;
    double value = number_after(line, patterns[i].words);
    if (patterns[i].is_solution)
      cbc->found = fmin(cbc->found, value);
    value -= patterns[i].rounding * fabs(value);
    if (patterns[i].is_solution)
      cbc->incumbent = fmin(cbc->incumbent, value);
    else
      cbc->bound = fmax(cbc->bound, value);
  }
}

/* Waits briefly for more of the log. FALSE at its end. */
static gboolean read_log(Cbc *cbc) {
  GPollFD readable = {cbc->log, G_IO_IN};
  if (g_poll(&readable, 1, POLL_MILLISECONDS) <= 0)
    return TRUE;
  char bytes[4096];
  gssize count = read(cbc->log, bytes, sizeof bytes);
  for (gssize i = 0; i < count; i++)
    if (bytes[i] == '\n') {
      read_log_line(cbc, cbc->line->str);
      g_string_truncate(cbc->line, 0);
    } else {
      g_string_append_c(cbc->line, bytes[i]);
    }
  return count > 0;
}

static gboolean is_on_target(const Cbc *cbc) {
  return ech_run_meets_target(cbc->run, cbc->found / cbc->scaling.factor);
}

static void follow(Cbc *cbc, GSubprocess *process) {
  gint64 began = g_get_monotonic_time(), kill_at = G_MAXINT64;
  while (read_log(cbc)) {
    if (g_get_monotonic_time() >= kill_at) {
      g_subprocess_force_exit(process);
      break;
    }
    gboolean interrupted = ech_run_is_interrupted(cbc->run) ||
                           (double)(g_get_monotonic_time() - began) > cbc->max_seconds * 1e6;
    if (!cbc->cut_short && (interrupted || is_on_target(cbc))) {
      cbc->cut_short = TRUE;
      g_subprocess_send_signal(process, SIGINT);
    }
    if (interrupted && kill_at == G_MAXINT64)
      kill_at = g_get_monotonic_time() + STOP_MICROSECONDS;
  }
  g_subprocess_wait(process, NULL, NULL);
  cbc->cut_short |= (double)(g_get_monotonic_time() - began) >= cbc->seconds_allowed * 1e6;
}

/* Lines read "index name value cost", after a "**" where a value breaks its bounds. */
static double *read_values(const Cbc *cbc, const char *text) {
  guint n_columns = cbc->mip->columns->len;
  g_autofree double *values = g_new0(double, n_columns + 1);
  for (const char *name = strchr(text, 'x'); name != NULL; name = strchr(name + 1, 'x')) {
    char *end;
    guint64 column = g_ascii_strtoull(name + 1, &end, 10);
    if (column >= n_columns)
      return NULL;
    double value = g_ascii_strtod(end, NULL);
    gboolean whole = ech_mip_column(cbc->mip, column)->whole;
    if (whole && fabs(value - round(value)) > 1e-4)
      return NULL;
    values[column] = whole ? round(value) : value;
  }
  return g_steal_pointer(&values);
}

/* A Cbc that is stopped in its preprocessing can claim a proof that it does not have, so a verdict
 * counts only from one that ended by itself. FALSE when the file holds no verdict. */
static gboolean read_solution(Cbc *cbc, EchMipResult *result) {
  g_autofree char *path = g_build_filename(cbc->folder, SOLUTION_FILE, NULL);
  g_autofree char *verdict = NULL;
  if (!g_file_get_contents(path, &verdict, NULL, NULL) || strchr(verdict, '\n') == NULL)
    return FALSE;
  char *rest = strchr(verdict, '\n');
  *rest++ = '\0';
  if (strstr(verdict, "nfeasible") != NULL) {
    result->infeasible = !cbc->cut_short;
    return TRUE;
  }
  gboolean optimal = g_str_has_prefix(verdict, "Optimal");
  if (!optimal && !g_str_has_prefix(verdict, "Stopped"))
    return FALSE;
  double objective = number_after(verdict, "objective value ");
  if (isnan(objective) || strstr(verdict, "no integer solution") != NULL)
    return TRUE;
  result->values = read_values(cbc, rest);
  if (result->values != NULL) {
    /* The file has eight decimals, so a small objective could pass for zero. */
    if (objective == 0)
      for (guint i = 0; i < cbc->mip->columns->len; i++)
        objective += ech_scaling_get_cost(&cbc->scaling, cbc->mip, i) * result->values[i];
    result->objective =
        (objective + ech_scaling_sum_capped(&cbc->scaling, cbc->mip, result->values)) /
        cbc->scaling.factor;
    cbc->incumbent = optimal && !cbc->cut_short ? objective : fmin(cbc->incumbent, objective);
    cbc->bound = optimal && !cbc->cut_short ? objective : cbc->bound;
  }
  return TRUE;
}

static gboolean run_cbc(Cbc *cbc, const char *program, EchMipResult *result, GError **error) {
  if (!write_file(cbc, MODEL_FILE, write_model, error) ||
      (cbc->start != NULL && !write_file(cbc, START_FILE, write_start, error))) {
    g_autofree char *name = g_filename_display_name(g_get_tmp_dir());
    g_prefix_error(error, _("The model cannot be written to the temporary folder %s: "), name);
    return FALSE;
  }
  if (ech_run_is_interrupted(cbc->run))
    return TRUE;
  g_autoptr(GSubprocess) process = spawn(cbc, program, error);
  if (process == NULL)
    return FALSE;
  follow(cbc, process);

  gboolean answered = g_subprocess_get_if_exited(process) && read_solution(cbc, result);
  if (!answered && !cbc->cut_short) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_FAILED,
                        _("The exact solver, Cbc, ended without an answer. It may have run out of "
                          "memory."));
    return FALSE;
  }
  /* Cbc's bound holds only for solutions better than its own. */
  double bound = fmin(cbc->bound, cbc->incumbent);
  if (!result->infeasible && !isnan(cbc->bound) &&
      ech_scaling_resolves(&cbc->scaling, cbc->mip, bound))
    result->bound = bound / cbc->scaling.factor;
  return TRUE;
}

/* `cbc` has its model, start, run, time and scaling. */
static gboolean solve_once(Cbc cbc, const char *program, EchMipResult *result, GError **error) {
  g_autoptr(GString) line = g_string_new(NULL);
  cbc.line = line;
  cbc.log = -1;
  cbc.bound = cbc.incumbent = cbc.found = NAN;
  *result = (EchMipResult){.objective = NAN, .bound = NAN};
  cbc.folder = ech_temporary_folder_new(error);
  if (cbc.folder == NULL)
    return FALSE;
  gboolean solved = run_cbc(&cbc, program, result, error);
  if (cbc.log >= 0)
    close(cbc.log);
  ech_temporary_folder_remove(cbc.folder);
  return solved;
}

/* Beside a huge cost the others vanish, and so does the objective. A solution shows what size it
 * has, so the model is solved again at that scale, until there is a bound that can be believed. */
static gboolean solve_at_fitting_scale(Cbc cbc, const char *program, EchMipResult *result,
                                       GError **error) {
  gint64 began = g_get_monotonic_time();
  if (!solve_once(cbc, program, result, error))
    return FALSE;
  while (isnan(result->bound) && result->values != NULL && !ech_run_is_interrupted(cbc.run)) {
    cbc.max_seconds = cbc.mip->max_seconds - (double)(g_get_monotonic_time() - began) / 1e6;
    if (cbc.max_seconds <= 0 || !ech_scaling_refine(&cbc.scaling, cbc.mip, result->values))
      break;
    EchMipResult finer;
    if (!solve_once(cbc, program, &finer, error)) {
      g_clear_pointer(&result->values, g_free);
      return FALSE;
    }
    if (finer.values == NULL) {
      result->bound = finer.bound;
      break;
    }
    g_free(result->values);
    *result = finer;
  }
  return TRUE;
}

gboolean ech_mip_can_solve(void) {
  g_autofree char *found = g_find_program_in_path(PROGRAM);
  return found != NULL;
}

void ech_mip_limit_seconds(EchMip *mip, double seconds) { mip->max_seconds = seconds; }

gboolean ech_mip_solve(const EchMip *mip, const double *start, EchRun *run, EchMipResult *result,
                       GError **error) {
  *result = (EchMipResult){.objective = NAN, .bound = NAN};
  g_autofree char *found = g_find_program_in_path(PROGRAM);
  if (found == NULL) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_FAILED,
                        _("Exact solving needs the program “cbc”, which was not found. Install the "
                          "package coinor-cbc, or use the hybrid algorithm."));
    return FALSE;
  }
  g_autofree char *program = g_canonicalize_filename(found, NULL);
  Cbc cbc = {mip, start, run, .max_seconds = mip->max_seconds,
             .scaling = ech_scaling_for_costs(mip)};
  if (!solve_at_fitting_scale(cbc, program, result, error))
    return FALSE;
  if (ech_mip_measure_row_spread(mip) > MAX_ROW_SPREAD) {
    result->bound = NAN;
    result->infeasible = FALSE;
  }
  return TRUE;
}
