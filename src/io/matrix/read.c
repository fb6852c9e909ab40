/* Reads a cost table, and again whenever the places change to meet it. */
#include "io/matrix/matrix.h"
#include "wording/first-names.h"

#include <glib/gi18n-lib.h>
#include <string.h>

gboolean ech_matrix_fail(const MatrixJob *job, guint line, GError **error, const char *format,
                         ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *name = g_filename_display_name(job->path);
  if (line > 0)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("%s, line %u: %s"), name, line, cause);
  else
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, "%s: %s", name, cause);
  return FALSE;
}

static void reading_free(MatrixReading *reading) {
  ech_problem_unref(reading->problem);
  ech_matrix_directory_free(reading->directory);
  ech_matrix_entries_free(reading->entries);
  for (int i = 0; i < 4; i++)
    g_free(reading->matches[i / 2][i % 2].places);
  g_free(reading);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MatrixReading, reading_free)

static MatrixReading *read_for(const MatrixJob *job, const EchProblem *problem, GError **error) {
  g_autoptr(MatrixReading) reading = g_new0(MatrixReading, 1);
  reading->problem = ech_problem_copy(problem);
  reading->directory = ech_matrix_directory_new(problem);
  reading->entries = ech_matrix_entries_new();
  if (ech_matrix_is_json(job->path))
    return ech_matrix_read_json(reading, job, error) ? g_steal_pointer(&reading) : NULL;
  if (!ech_matrix_read_table(reading, job, error))
    return NULL;
  ech_matrix_match(reading);
  return g_steal_pointer(&reading);
}

/* Takes the better one, and frees the other. */
static void replace_reading(MatrixReading **reading, MatrixReading *better) {
  reading_free(*reading);
  *reading = better;
}

static gboolean try_ids(MatrixReading **reading, const MatrixJob *job, EchRole role,
                        GHashTable *labels, EchIdSource *source, GError **error) {
  g_autoptr(EchProblem) problem = ech_problem_copy((*reading)->problem);
  EchIdSource found = ECH_IDS_UNKNOWN;
  if (!job->request->choose_ids(problem, role, ech_matrix_labels_contain, labels, &found,
                                job->request->data, error))
    return FALSE;
  if (ech_places_equal(ech_problem_get_places(problem, role),
                       ech_problem_get_places((*reading)->problem, role))) {
    *source = found;
    return TRUE;
  }
  /* Ids under which the table makes no sense are simply the wrong ones. */
  g_autoptr(MatrixReading) other = read_for(job, problem, NULL);
  if (other && ech_matrix_count_found(other) >= ech_matrix_count_found(*reading)) {
    replace_reading(reading, g_steal_pointer(&other));
    *source = found;
  }
  return ech_monitor_step(job->monitor, 1, error);
}

/* Without sites of their own, the places are found if either end has them. */
static int find_end(const MatrixReading *reading, EchRole role) {
  if (ech_problem_has_own_sites(reading->problem))
    return ech_matrix_get_end(reading, role);
  guint from = reading->matches[MATRIX_FROM][role].n_found;
  guint to = reading->matches[MATRIX_TO][role].n_found;
  GPtrArray *const *keys = reading->entries->keys;
  return from != to ? to > from : keys[MATRIX_TO]->len >= keys[MATRIX_FROM]->len;
}

/* Tries each set of labels that could be the role's, until its places are found. */
static gboolean choose_ids(MatrixReading **reading, const MatrixJob *job, EchRole role,
                           EchIdSource *source, GError **error) {
  const MatrixEntries *entries = (*reading)->entries;
  int end = find_end(*reading, role);
  if (ech_matrix_end_is_found(*reading, end, role) &&
      !ech_matrix_may_be_row_numbers(*reading, end, role))
    return TRUE;
  g_autoptr(GPtrArray) sets = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
  if (end == MATRIX_FROM && entries->other_labels->len > 0)
    g_ptr_array_add(sets, ech_matrix_labels_new(entries->other_labels));
  guint n_own = sets->len + 1;
  g_ptr_array_add(sets, ech_matrix_labels_new(entries->keys[end]));
  if ((*reading)->matches[!end][!role].n_found == 0)
    g_ptr_array_add(sets, ech_matrix_labels_new(entries->keys[!end]));

  for (guint i = 0; i < sets->len; i++) {
    if (!try_ids(reading, job, role, sets->pdata[i], source, error))
      return FALSE;
    end = find_end(*reading, role);
    if (ech_matrix_end_is_found(*reading, end, role) &&
        (i + 1 >= n_own || !ech_matrix_may_be_row_numbers(*reading, end, role)))
      break;
  }
  return TRUE;
}

/* Where one end has the demand and the other none of it, that other names the sites. */
static gboolean add_sites(MatrixReading **reading, const MatrixJob *job, GError **error) {
  int end = !find_end(*reading, ECH_ROLE_DEMAND);
  const GPtrArray *keys = (*reading)->entries->keys[end];
  if ((*reading)->matches[end][ECH_ROLE_DEMAND].n_found > 0 ||
      (*reading)->matches[!end][ECH_ROLE_DEMAND].n_found == 0)
    return TRUE;
  g_autoptr(EchPlaces) sites = ech_places_new(ECH_SPACE_NONE);
  EchFirstNames names = {0};
  for (guint i = 0; i < keys->len; i++)
    if (*(char *)keys->pdata[i]) {
      ech_places_append(sites, &(EchPlace){keys->pdata[i], .weight = 1});
      ech_first_names_add(&names, keys->pdata[i]);
    }
  if (names.count == 0)
    return TRUE;
  g_autofree char *list = ech_first_names_to_text(&names);
  if (!job->request->may_add_sites)
    return ech_matrix_fail(job, 0, error,
                           _("The table names sites that are not among the places: %s. Open a "
                             "table of those sites first."),
                           list);
  g_autoptr(EchProblem) problem = ech_problem_copy((*reading)->problem);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  MatrixReading *with_sites = read_for(job, problem, error);
  if (!with_sites)
    return FALSE;
  g_ptr_array_add(with_sites->entries->notes,
                  g_strdup_printf(_("The sites are those that the table names: %s."), list));
  replace_reading(reading, with_sites);
  return TRUE;
}

static gboolean meet_places(MatrixReading **reading, const MatrixJob *job, GError **error) {
  guint n_roles = 1 + ech_problem_has_own_sites((*reading)->problem);
  EchIdSource sources[2] = {ECH_IDS_UNKNOWN, ECH_IDS_UNKNOWN};
  for (EchRole role = 0; job->request->choose_ids && role < n_roles; role++)
    if (!choose_ids(reading, job, role, &sources[role], error))
      return FALSE;
  if (n_roles == 1 && !add_sites(reading, job, error))
    return FALSE;
  if (!ech_problem_has_own_sites((*reading)->problem))
    sources[ECH_ROLE_SITES] = sources[ECH_ROLE_DEMAND];
  for (EchRole role = 0; role < 2; role++)
    if (!ech_matrix_check_row_numbers(*reading, job, role, sources[role], error))
      return FALSE;
  return TRUE;
}

static gboolean parse_unit(MatrixJob *job, const char *text, GError **error) {
  job->unit = ech_matrix_find_unit(text);
  if (!job->unit)
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("“%s” is not a unit of costs. Write s, min, h, m, km, mi or ft."), text);
  return job->unit != NULL;
}

/* Points the job into the parts. */
static gboolean parse_columns(MatrixJob *job, char **parts, GError **error) {
  static const char *const prefixes[] = {"from=", "to=", "cost=", "unit="};
  for (; *parts; parts++) {
    gsize field = 0;
    while (field < G_N_ELEMENTS(prefixes) && !g_str_has_prefix(g_strstrip(*parts), prefixes[field]))
      field++;
    if (field == G_N_ELEMENTS(prefixes)) {
      g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                  _("“%s” does not choose a column. Write from=…,to=…,cost=…,unit=…"), *parts);
      return FALSE;
    }
    char *value = *parts + strlen(prefixes[field]);
    if (field < MATRIX_N_FIELDS)
      job->wanted[field] = *value ? value : NULL;
    else if (!parse_unit(job, value, error))
      return FALSE;
  }
  return TRUE;
}

EchProblem *ech_matrix_join(const char *path, const EchProblem *problem,
                            const EchMatrixRequest *request, GPtrArray *notes,
                            const EchMonitor *monitor, GError **error) {
  MatrixJob job = {path, request, monitor};
  g_autofree char *columns = g_utf8_make_valid(request->columns ? request->columns : "", -1);
  g_auto(GStrv) parts = g_strsplit(columns, ",", -1);
  g_autoptr(MatrixReading) reading =
      parse_columns(&job, parts, error) ? read_for(&job, problem, error) : NULL;
  EchUnit unit;
  if (!reading || (!ech_matrix_is_json(path) && !meet_places(&reading, &job, error)) ||
      !ech_matrix_screen_costs(reading->entries, &job, error) ||
      !ech_matrix_settle_unit(reading, &job, &unit, error))
    return NULL;
  g_autoptr(EchCostTable) table = ech_matrix_assemble(reading, &job, unit, error);
  if (!table)
    return NULL;

  for (guint i = 0; notes && i < reading->entries->notes->len; i++)
    g_ptr_array_add(notes, g_strdup(reading->entries->notes->pdata[i]));
  ech_problem_set_costs(reading->problem, table);
  return ech_problem_ref(reading->problem);
}

EchCostTable *ech_matrix_read(const char *path, const EchProblem *problem, const char *columns,
                              GPtrArray *notes, const EchMonitor *monitor, GError **error) {
  g_autoptr(EchProblem) joined =
      ech_matrix_join(path, problem, &(EchMatrixRequest){columns}, notes, monitor, error);
  return joined ? ech_cost_table_ref(ech_problem_get_costs(joined)) : NULL;
}

MatrixLayout *ech_matrix_profile(const char *path, const EchProblem *problem, GError **error) {
  g_autoptr(MatrixDirectory) directory = ech_matrix_directory_new(problem);
  g_autoptr(EchRows) rows = ech_matrix_open(path, directory, NULL, error);
  if (!rows)
    return NULL;
  return ech_matrix_layout_detect(rows, directory, (char *[MATRIX_N_FIELDS]){NULL}, ECH_UNIT_PLAIN,
                                  error);
}
