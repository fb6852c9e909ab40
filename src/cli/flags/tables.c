#include "cli/flags/tables.h"

#include "cli/flags/geodata.h"
#include "cli/output.h"
#include "edit/candidates.h"
#include "edit/join.h"
#include "model/data-notes.h"

#include <math.h>

#define MAX_SKIPS_SHOWN 10

enum {
  COLUMNS,
  WHERE,
  SHEET,
  ENCODING,
  DECIMAL,
  CRS,
  VALUES,
  KEYS,
  JOIN,
  AREA,
  ZONES,
  N_READING_FLAGS
};

static const Flag reading_flags[N_READING_FLAGS] = {
    [COLUMNS] = {"columns", 0, "FIELD=NAME,…",
                 N_("Which column is which, as in id=CODE,weight=POP")},
    [WHERE] = {"where", 0, "COLUMN=VALUE",
               N_("Read only these rows, as in year=2020; may be repeated")},
    [SHEET] = {"sheet", 0, "NAME", N_("The sheet or layer, by name or number")},
    [ENCODING] = {"encoding", 0, "NAME", N_("The text’s encoding, such as windows-1250")},
    [DECIMAL] = {"decimal", 0, "point|comma", N_("The decimal mark")},
    [CRS] = {"crs", 0, "EPSG:N|plane", N_("The coordinate system of the positions")},
    [VALUES] = {"values", 0, "TEXT=LEVEL:STATUS,…",
                N_("What a column’s values mean, as in Hospital=2:existing")},
    [KEYS] = {"keys", 0, "A[+B]=C",
              N_("The table’s columns and the shapes’ that the join matches")},
    [JOIN] = {"join", 0, "SHAPES|towns",
              N_("Take positions and outlines from boundaries, or from the built-in towns")},
    [AREA] = {"area", 0, "FILE", N_("Keep only the places inside these polygons")},
    [ZONES] = {"zones", 0, "FILE", N_("Give each place the zone of the polygon that holds it")},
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
  if (kind == ECH_TABLE_DEMAND || !*prefix)
    declare_geodata_flags(arguments, prefix);
}

/* A flag that is given once for each of several files goes with them in order. */
static const char *get_text_for_file(Arguments *arguments, const char *name, guint file,
                                     guint n_files) {
  const char *const *texts = arguments_list(arguments, name);
  const char *text = n_files > 1 && g_strv_length((char **)texts) == n_files
                         ? texts[file]
                         : arguments_text(arguments, name);
  return n_files > 1 && text && !*text ? NULL : text;
}

/* --area and --zones are about the demand, so they need no prefix. */
static const char *get_polygons(Arguments *arguments, const char *prefix, guint flag,
                                const char *given) {
  return given || !g_str_equal(prefix, "demand-")
             ? given
             : arguments_text(arguments, reading_flags[flag].name);
}

static EchImportOptions *read_options_for_file(Arguments *arguments, const char *prefix,
                                               EchTableKind kind, guint file, guint n_files,
                                               GError **error) {
  g_autoptr(EchImportOptions) options = ech_import_options_new(kind);
  const char *texts[N_READING_FLAGS];
  for (guint i = 0; i < N_READING_FLAGS; i++) {
    texts[i] = get_text_for_file(arguments, flag_name(prefix, i), file, i == DECIMAL ? 1 : n_files);
    if (texts[i] && i < JOIN && !g_utf8_validate(texts[i], -1, NULL)) {
      arguments_reject(flag_name(prefix, i), error, _("the value is not UTF-8 text"));
      return NULL;
    }
  }
  guint mark = 0;
  if (!arguments_choice(arguments, flag_name(prefix, DECIMAL), "point|comma", &mark, error) ||
      (texts[COLUMNS] && !ech_import_options_parse_columns(options, texts[COLUMNS], error)) ||
      (texts[VALUES] && !ech_import_options_parse_values(options, texts[VALUES], error)))
    return NULL;
  for (const char *const *test = arguments_list(arguments, flag_name(prefix, WHERE)); *test; test++)
    if (!ech_import_options_parse_filter(options, *test, error))
      return NULL;
  if ((kind == ECH_TABLE_DEMAND || !*prefix) &&
      !read_geodata_flags(arguments, prefix, options, error))
    return NULL;
  if (texts[DECIMAL])

    ech_import_options_set_decimal_mark(options, ".,"[mark]);
  ech_import_options_set_sheet(options, texts[SHEET]);
  ech_import_options_set_encoding(options, texts[ENCODING]);
  ech_import_options_set_crs(options, texts[CRS]);
  if (texts[KEYS] && !texts[JOIN]) {
    arguments_reject(flag_name(prefix, KEYS), error, _("it goes with --%s"),
                     flag_name(prefix, JOIN));
    return NULL;
  }
  gboolean towns =
      g_strcmp0(texts[JOIN], "towns") == 0 && !g_file_test(texts[JOIN], G_FILE_TEST_IS_REGULAR);
  ech_import_options_set_join_towns(options, towns);
  ech_import_options_set_join(options, towns ? NULL : texts[JOIN]);
  ech_import_options_set_keys(options, texts[KEYS]);
  ech_import_options_set_area(options, get_polygons(arguments, prefix, AREA, texts[AREA]));
  ech_import_options_set_zones(options, get_polygons(arguments, prefix, ZONES, texts[ZONES]));
  ech_import_options_set_skip_bad_rows(options, arguments_has(arguments, "skip-bad-rows"));
  ech_import_options_set_positions_optional(options, arguments_has(arguments, "matrix"));
  return g_steal_pointer(&options);
}

EchImportOptions *read_import_options(Arguments *arguments, const char *prefix, EchTableKind kind,
                                      GError **error) {
  return read_options_for_file(arguments, prefix, kind, 0, 1, error);
}

void declare_place_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"demand", 0, "FILE",
       N_("The places to serve, or a country’s towns, as country:KE; may be repeated")},
      {"sites", 0, "FILE",
       N_("Where facilities stand or may stand; may be repeated; by default the demand points")},
      {"existing", 0, "FILE[:LEVEL]",
       N_("Facilities that stand already; may be repeated; read as --sites is")},
      {"candidates", 0, "demand|all|grid:D",
       N_("Add candidates: the demand points, thinned if too many; all of them; or a grid")},
      {"skip-bad-rows", 0, NULL, N_("List and skip rows with bad values")},
      {"area", 0, "FILE", N_("The same as --demand-area")},
      {"zones", 0, "FILE", N_("The same as --demand-zones")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  declare_reading_flags(arguments, "demand-", ECH_TABLE_DEMAND);
  declare_reading_flags(arguments, "sites-", ECH_TABLE_SITES);
}

static gboolean has_note(const EchDataNotes *notes, const char *text) {
  guint count;
  const EchDataNote *list = ech_data_notes_get(notes, &count);
  for (guint i = 0; i < count; i++)
    if (g_str_equal(list[i].text, text))
      return TRUE;
  return FALSE;
}

/* `said` holds the notes of an earlier reading, or is NULL. */
static void print_doubts(const char *path, const EchImport *import, const EchDataNotes *said) {
  for (const char *const *note = ech_import_get_notes(import); *note; note++) {
    if (said && has_note(said, *note))
      continue;
    g_autofree char *message = g_strdup_printf("%s: %s", path, *note);
    print_message(message);
  }
  if (said)
    return;
  guint count;
  const EchSkippedRow *skipped = ech_import_get_skipped(import, &count);
  for (guint i = 0; i < MIN(count, MAX_SKIPS_SHOWN); i++) {
    g_autofree char *message = skipped[i].line
                                   ? g_strdup_printf(_("%s, line %u: skipped: %s"), path,
                                                     skipped[i].line, skipped[i].reason)
                                   : g_strdup_printf(_("%s: skipped: %s"), path, skipped[i].reason);
    print_message(message);
  }
  if (count > MAX_SKIPS_SHOWN) {
    g_autofree char *message = g_strdup_printf(
        _("%s: rows skipped in all: %u; “echelon-cli inspect” lists them"), path, count);
    print_message(message);
  }
}

static void report_remarks(EchProblem *problem, EchRole role, const GPtrArray *remarks) {
  g_autoptr(EchDataNotes) notes =
      ech_data_notes_copy_without(ech_problem_get_notes(problem), ECH_N_NOTE_SUBJECTS);
  for (guint i = 0; i < remarks->len; i++) {
    print_message(remarks->pdata[i]);
    ech_data_notes_add(notes, &(EchDataNote){(EchNoteSubject)role, ECH_NOTE_DOUBT, .weight = NAN,
                                             .text = remarks->pdata[i]});
  }
  ech_problem_set_notes(problem, notes);
}

/* Cuts the level off "FILE:LEVEL"; 0 without one. */
static guint take_level(char *path) {
  char *colon = strrchr(path, ':');
  guint64 level = 0;
  if (!colon || g_file_test(path, G_FILE_TEST_EXISTS) ||
      !g_ascii_string_to_unsigned(colon + 1, 10, 1, ECH_MAX_LEVELS, &level, NULL))
    return 0;
  *colon = '\0';
  return (guint)level;
}

/* Those of existing facilities come last, from `first_existing`. */
static GStrv list_files(Arguments *arguments, EchRole role, guint *first_existing) {
  const char *const *own = arguments_list(arguments, role == ECH_ROLE_DEMAND ? "demand" : "sites");
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  g_strv_builder_addv(paths, (const char **)own);
  if (role == ECH_ROLE_SITES)
    g_strv_builder_addv(paths, (const char **)arguments_list(arguments, "existing"));
  *first_existing = g_strv_length((char **)own);
  return g_strv_builder_end(paths);
}

/* Reads each file of a role. With a test of ids this is a second reading, which says only what
 * the first did not. */
static gboolean read_places(const Invocation *call, EchRole role, EchIdTest is_known,
                            gconstpointer data, EchProblem *problem, GError **error) {
  const char *flag = role == ECH_ROLE_DEMAND ? "demand" : "sites";
  guint first_existing = 0;
  g_auto(GStrv) paths = list_files(call->arguments, role, &first_existing);
  guint n_files = g_strv_length(paths);
  g_autofree char *prefix = g_strconcat(flag, "-", NULL);
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchDataNotes) said =
      is_known ? ech_data_notes_ref(ech_problem_get_notes(problem)) : NULL;
  for (guint i = 0; i < n_files; i++) {
    g_autoptr(EchImportOptions) options =
        read_options_for_file(call->arguments, prefix, (EchTableKind)role, i, n_files, error);
    if (!options)
      return FALSE;
    ech_import_options_set_id_test(options, is_known, data);
    if (i >= first_existing)
      ech_import_options_set_usual_site(options, take_level(paths[i]), ECH_SITE_EXISTING);
    g_autoptr(EchImport) import = ech_import_read(paths[i], options, &call->monitor, error);
    if (!import)
      return FALSE;
    print_doubts(paths[i], import, said);
    const EchPlaces *places = ech_import_get_places(import),
                    *before = ech_problem_get_places(problem, role);
    if (i > 0 && ech_places_get_space(places) != ech_places_get_space(before))
      return arguments_reject(flag, error,
                              _("the positions in %s are of another kind than those in %s"),
                              paths[i], paths[0]);
    g_autoptr(EchPlaces) joined =
        i > 0 ? ech_places_join(before, places, remarks) : ech_places_ref(places);
    ech_problem_set_places(problem, role, joined);
    ech_import_store_notes(import, problem, i > 0);
  }
  report_remarks(problem, role, remarks);
  return TRUE;
}

gboolean read_place_tables(const Invocation *call, EchProblem *problem, GError **error) {
  return read_places(call, ECH_ROLE_DEMAND, NULL, NULL, problem, error) &&
         read_places(call, ECH_ROLE_SITES, NULL, NULL, problem, error);
}

gboolean reread_places_for_ids(const Invocation *call, EchRole role, EchIdTest is_known,
                               gconstpointer data, EchProblem *problem, GError **error) {
  return read_places(call, role, is_known, data, problem, error);
}

static gboolean needs_candidates(const Invocation *call, const EchProblem *problem) {
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  gboolean has_files =
      arguments_has(call->arguments, "sites") || arguments_has(call->arguments, "existing");
  gboolean counts_are_set = arguments_has(call->arguments, "p") || !has_files;
  gboolean builds_nothing =
      counts_are_set && rules->p == 0 && (rules->n_levels < 2 || rules->q == 0);
  /* A saved project keeps the sites that it has. */
  gboolean has_new_places =
      arguments_has(call->arguments, "demand") || ech_problem_has_own_sites(problem);
  return has_new_places && !builds_nothing && !arguments_has(call->arguments, "matrix") &&
         !ech_problem_get_costs(problem);
}

gboolean offer_candidates(const Invocation *call, EchProblem *problem, GError **error) {
  g_autoptr(GPtrArray) remarks = g_ptr_array_new_with_free_func(g_free);
  if (arguments_has(call->arguments, "candidates")) {
    if (!make_candidates(call->arguments, problem, remarks, error))
      return FALSE;
  } else if (needs_candidates(call, problem)) {
    ech_offer_demand_as_sites(problem, remarks);
  }
  report_remarks(problem, ECH_ROLE_SITES, remarks);
  return TRUE;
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

static gboolean read_half(Arguments *arguments, EchTableKind kind, gboolean as_rates,
                          EchProblem *problem, GError **error) {
  gboolean is_jobs = kind == ECH_TABLE_JOBS;
  const char *path = arguments_text(arguments, is_jobs ? "jobs" : "staff");
  g_autoptr(EchImportOptions) options =
      read_import_options(arguments, is_jobs ? "jobs-" : "staff-", kind, error);
  if (!options)
    return FALSE;
  ech_import_options_set_rates(options, as_rates && is_jobs);
  ech_import_options_set_workforce(options, is_jobs ? NULL : ech_problem_get_workforce(problem));
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, error);
  if (!import)
    return FALSE;
  print_doubts(path, import, NULL);
  ech_problem_set_workforce(problem, ech_import_get_workforce(import));
  ech_import_store_notes(import, problem, FALSE);
  return TRUE;
}

gboolean read_workforce_into(Arguments *arguments, gboolean as_rates, EchProblem *problem,
                             GError **error) {
  if (!arguments_has(arguments, "jobs") && !arguments_has(arguments, "staff"))
    return TRUE;
  return arguments_require(arguments, "jobs", error) &&
         arguments_require(arguments, "staff", error) &&
         read_half(arguments, ECH_TABLE_JOBS, as_rates, problem, error) &&
         read_half(arguments, ECH_TABLE_STAFF, FALSE, problem, error);
}

gboolean read_workforce_tables(Arguments *arguments, gboolean as_rates, EchWorkforce **workforce,
                               GError **error) {
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  if (!read_workforce_into(arguments, as_rates, problem, error))
    return FALSE;
  if (arguments_has(arguments, "jobs"))
    *workforce = ech_workforce_ref(ech_problem_get_workforce(problem));
  return TRUE;
}
