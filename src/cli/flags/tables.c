#include "cli/flags/tables.h"

#include "cli/output.h"

#define MAX_SKIPS_SHOWN 10

enum { COLUMNS, SHEET, ENCODING, DECIMAL, CRS, VALUES, N_READING_FLAGS };

static const Flag reading_flags[N_READING_FLAGS] = {
    [COLUMNS] = {"columns", 0, "FIELD=NAME,…",
                 N_("Which column is which, as in id=CODE,weight=POP")},
    [SHEET] = {"sheet", 0, "NAME", N_("The sheet or layer, by name or number")},
    [ENCODING] = {"encoding", 0, "NAME", N_("The text’s encoding, such as windows-1250")},
    [DECIMAL] = {"decimal", 0, "point|comma", N_("The decimal mark")},
    [CRS] = {"crs", 0, "EPSG:N|plane", N_("The coordinate system of the positions")},
    [VALUES] = {"values", 0, "TEXT=LEVEL:STATUS,…",
                N_("What a column’s values mean, as in Hospital=2:existing")},
};

static const char *flag_name(const char *prefix, guint flag) {
  g_autofree char *name = g_strconcat(prefix, reading_flags[flag].name, NULL);
  return g_intern_string(name);
}

void declare_reading_flags(Arguments *arguments, const char *prefix, EchTableKind kind) {
  guint count = kind == ECH_TABLE_JOBS || kind == ECH_TABLE_STAFF ? CRS : N_READING_FLAGS;
  for (guint i = 0; i < count; i++) {
    Flag flags[2] = {reading_flags[i]};
    flags[0].name = flag_name(prefix, i);
    arguments_declare(arguments, flags);
  }
}

EchImportOptions *read_import_options(Arguments *arguments, const char *prefix, EchTableKind kind,
                                      GError **error) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(kind);
  const char *texts[N_READING_FLAGS];
  for (guint i = 0; i < N_READING_FLAGS; i++) {
    texts[i] = arguments_text(arguments, flag_name(prefix, i));
    if (texts[i] && !g_utf8_validate(texts[i], -1, NULL)) {
      arguments_reject(flag_name(prefix, i), error, _("the value is not UTF-8 text"));
      return NULL;
    }
  }
  guint mark = 0;
  if (!arguments_choice(arguments, flag_name(prefix, DECIMAL), "point|comma", &mark, error) ||
      (texts[COLUMNS] && !ech_import_options_parse_columns(options, texts[COLUMNS], error)) ||
      (texts[VALUES] && !ech_import_options_parse_values(options, texts[VALUES], error)))
    return NULL;
  if (texts[DECIMAL])
    ech_import_options_set_decimal_mark(options, ".,"[mark]);
  ech_import_options_set_sheet(options, texts[SHEET]);
  ech_import_options_set_encoding(options, texts[ENCODING]);
  ech_import_options_set_crs(options, texts[CRS]);
  ech_import_options_set_skip_bad_rows(options, arguments_has(arguments, "skip-bad-rows"));
  ech_import_options_set_positions_optional(options, arguments_has(arguments, "matrix"));
  return g_steal_pointer(&options);
}

void declare_place_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"demand", 0, "FILE", N_("The places to serve")},
      {"sites", 0, "FILE", N_("Where facilities may stand; by default the demand points")},
      {"skip-bad-rows", 0, NULL, N_("List and skip rows with bad values")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  declare_reading_flags(arguments, "demand-", ECH_TABLE_DEMAND);
  declare_reading_flags(arguments, "sites-", ECH_TABLE_SITES);
}

static void print_doubts(const char *path, const EchImport *import) {
  for (const char *const *note = ech_import_get_notes(import); *note; note++) {
    g_autofree char *message = g_strdup_printf("%s: %s", path, *note);
    print_message(message);
  }
  guint count;
  const EchSkippedRow *skipped = ech_import_get_skipped(import, &count);
  for (guint i = 0; i < MIN(count, MAX_SKIPS_SHOWN); i++) {
    g_autofree char *message =
        g_strdup_printf(_("%s, line %u: skipped: %s"), path, skipped[i].line, skipped[i].reason);
    print_message(message);
  }
  if (count > MAX_SKIPS_SHOWN) {
    g_autofree char *message = g_strdup_printf(
        _("%s: rows skipped in all: %u; “echelon-cli inspect” lists them"), path, count);
    print_message(message);
  }
}

static gboolean read_places(const Invocation *call, const char *flag, EchRole role,
                            EchProblem *problem, GError **error) {
  const char *path = arguments_text(call->arguments, flag);
  if (!path)
    return TRUE;
  g_autofree char *prefix = g_strconcat(flag, "-", NULL);
  g_autoptr(EchImportOptions) options =
      read_import_options(call->arguments, prefix, (EchTableKind)role, error);
  g_autoptr(EchImport) import =
      options ? ech_import_read(path, options, &call->monitor, error) : NULL;
  if (!import)
    return FALSE;
  print_doubts(path, import);
  ech_problem_set_places(problem, role, ech_import_get_places(import));
  return TRUE;
}

gboolean read_place_tables(const Invocation *call, EchProblem *problem, GError **error) {
  return read_places(call, "demand", ECH_ROLE_DEMAND, problem, error) &&
         read_places(call, "sites", ECH_ROLE_SITES, problem, error);
}

void declare_workforce_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"jobs", 0, "FILE", N_("The jobs by grade and day")},
      {"staff", 0, "FILE", N_("The working patterns and their costs, by grade")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  declare_reading_flags(arguments, "jobs-", ECH_TABLE_JOBS);
  declare_reading_flags(arguments, "staff-", ECH_TABLE_STAFF);
}

gboolean read_workforce_tables(Arguments *arguments, gboolean as_rates, EchWorkforce **workforce,
                               GError **error) {
  if (!arguments_has(arguments, "jobs") && !arguments_has(arguments, "staff"))
    return TRUE;
  const char *jobs = arguments_require(arguments, "jobs", error);
  const char *staff = jobs ? arguments_require(arguments, "staff", error) : NULL;
  g_autoptr(EchImportOptions) jobs_options =
      staff ? read_import_options(arguments, "jobs-", ECH_TABLE_JOBS, error) : NULL;
  g_autoptr(EchImportOptions) staff_options =
      jobs_options ? read_import_options(arguments, "staff-", ECH_TABLE_STAFF, error) : NULL;
  if (!staff_options)
    return FALSE;
  ech_import_options_set_rates(jobs_options, as_rates);
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  *workforce = ech_import_read_workforce(jobs, jobs_options, staff, staff_options, notes, error);
  if (*workforce)
    print_messages(notes);
  return *workforce != NULL;
}
