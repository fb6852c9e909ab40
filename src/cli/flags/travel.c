#include "cli/flags/travel.h"

#include "cli/flags/rules.h"
#include "cli/flags/tables.h"
#include "cli/output.h"
#include "edit/cost-notes.h"
#include "io/matrix/read.h"
#include "io/roads/overland.h"
#include "io/terrain/speeds.h"
#include "model/data-notes.h"
#include "model/kinds/kinds.h"

#define MAX_SPEED 300

void declare_road_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"roads", 0, "FILE", N_("Travel by the roads of an OpenStreetMap file")},
      {"friction", 0, "FILE", N_("Travel over a raster of minutes a metre")},
      {"land-cover", 0, "FILE", N_("Travel over a raster of classes of land")},
      {"land-speeds", 0, "FILE", N_("The speeds of those classes: class, label, speed, mode")},
      {"elevation", 0, "FILE", N_("A raster of heights, whose slopes slow those who walk")},
      {"unit", 0, "km|min", N_("The unit to work in, by road or with a matrix")},
      {"direction", 0, "from-site|to-site",
       N_("Which way people travel; by default from the site")},
      {"mode", 0, "car|emergency|walk|bike", N_("How people travel by road; by default by car")},
      {"turn-out", 0, "MINUTES", N_("The time that is added to every trip by road")},
      {"ferry-wait", 0, "MINUTES", N_("The wait before each ferry; by default 15")},
      {"speeds", 0, "CLASS=KMH,…", N_("Speeds by road class, as in primary=70,residential=25")},
      {"threads", 0, "N", N_("Threads to use; by default all cores")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

void declare_matrix_flags(Arguments *arguments) {
  static const Flag flags[] = {
      {"matrix", 0, "FILE", N_("Costs from a table, long or wide; a missing pair is out of reach")},
      {"matrix-columns", 0, "from=A,to=B,cost=C,unit=U",
       N_("Which of the matrix’s columns is which, and the unit of its costs: s, min, h, m, km, mi "
          "or ft")},
      {NULL},
  };
  arguments_declare(arguments, flags);
}

static const char *const road_settings[] = {"mode",      "turn-out", "ferry-wait",
                                            "direction", "speeds",   NULL};

static gboolean travels_by_road(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs && ech_cost_table_get_origin(costs)->source == ECH_COSTS_ROADS;
}

static const EchLand *get_saved_land(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs ? ech_cost_table_get_land(costs) : NULL;
}

const char *find_surface_flag(Arguments *arguments) {
  if (arguments_has(arguments, "friction"))
    return "friction";
  return arguments_has(arguments, "land-cover") ? "land-cover" : NULL;
}

static gboolean check_land_flags(Arguments *arguments, const char *surface, GError **error) {
  for (const char *const *other = (const char *const[]){"roads", "matrix", "land-cover", NULL};
       *other; other++)
    if (!g_str_equal(*other, surface) && arguments_has(arguments, *other))
      return arguments_reject(*other, error, _("it cannot go with --%s"), surface);
  guint minutes = TRUE;
  return arguments_choice(arguments, "unit", "km|min", &minutes, error) &&
         (minutes || arguments_reject("unit", error, _("travel over land is in minutes")));
}

/* People's trips are judged in minutes, and supply rates are per km. A project that already has
 * radii keeps their unit. */
static EchUnit choose_road_unit(const EchProblem *problem, gboolean is_new) {
  if (is_new && ech_problem_has_reach(problem))
    return ECH_UNIT_MINUTES;
  EchUnit present = ech_problem_get_unit(problem);
  return present == ECH_UNIT_PLAIN ? ECH_UNIT_KM : present;
}

gboolean read_travel_unit(Arguments *arguments, const EchProblem *problem, gboolean is_new,
                          EchUnit *unit, GError **error) {
  const char *surface = find_surface_flag(arguments);
  if (surface) {
    *unit = ECH_UNIT_MINUTES;
    return check_land_flags(arguments, surface, error);
  }
  gboolean by_road = arguments_has(arguments, "roads");
  gboolean by_matrix = arguments_has(arguments, "matrix");
  *unit = by_matrix ? ECH_UNIT_PLAIN : ech_problem_get_unit(problem);
  if (by_road && by_matrix)
    return arguments_reject("matrix", error, _("it cannot go with --roads"));
  if (by_road)
    *unit = choose_road_unit(problem, is_new);
  if ((by_road || by_matrix) && ech_problem_has_reach(problem))
    *unit = unit_of_radii(arguments, *unit);
  if ((!by_road && !by_matrix) || !arguments_has(arguments, "unit"))
    return TRUE;
  guint minutes = 0;
  if (!arguments_choice(arguments, "unit", "km|min", &minutes, error))
    return FALSE;
  *unit = minutes ? ECH_UNIT_MINUTES : ECH_UNIT_KM;
  return TRUE;
}

/* Ids that run 1, 2, 3 may be a file's own or merely count its rows, which only its columns tell.
 */
static EchIdSource find_id_source(Arguments *arguments, EchRole role, EchIdTest is_known,
                                  gconstpointer test_data) {
  const char *const *paths =
      arguments_list(arguments, role == ECH_ROLE_DEMAND ? "demand" : "sites");
  g_autoptr(EchImportOptions) options =
      paths[0] && !paths[1]
          ? read_import_options(arguments, role == ECH_ROLE_DEMAND ? "demand-" : "sites-",
                                (EchTableKind)role, NULL)
          : NULL;
  if (!options)
    return ECH_IDS_UNKNOWN;
  ech_import_options_set_id_test(options, is_known, test_data);
  g_autoptr(EchImport) import = ech_import_read(paths[0], options, NULL, NULL);
  if (!import)
    return ECH_IDS_UNKNOWN;
  return ech_import_get_column(import, ECH_FIELD_ID) < 0 ? ECH_IDS_ROW_NUMBERS : ECH_IDS_OWN;
}

static gboolean choose_ids(EchProblem *problem, EchRole role, EchIdTest is_known,
                           gconstpointer test_data, EchIdSource *source, gpointer data,
                           GError **error) {
  const Invocation *call = data;
  if (!reread_places_for_ids(call, role, is_known, test_data, problem, error))
    return FALSE;
  if (ech_places_find(ech_problem_get_places(problem, role), "1") == 0)
    *source = find_id_source(call->arguments, role, is_known, test_data);
  return TRUE;
}

gboolean read_matrix_costs(const Invocation *call, EchProblem *problem, EchUnit unit,
                           GError **error) {
  const char *path = arguments_text(call->arguments, "matrix");
  if (!path)
    return TRUE;
  EchMatrixRequest request = {arguments_text(call->arguments, "matrix-columns"),
                              unit,
                              .skips_bad_cells = arguments_has(call->arguments, "skip-bad-rows"),
                              .may_add_sites = TRUE,
                              .choose_ids = choose_ids,
                              .data = (gpointer)call};
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(EchProblem) joined =
      ech_matrix_join(path, problem, &request, notes, &call->monitor, error);
  if (!joined)
    return FALSE;
  print_messages(notes);
  for (EchRole role = 0; role <= (EchRole)ech_problem_has_own_sites(joined); role++)
    ech_problem_set_places(problem, role, ech_problem_get_places(joined, role));
  ech_problem_set_notes(problem, ech_problem_get_notes(joined));
  ech_problem_set_costs(problem, ech_problem_get_costs(joined));
  ech_problem_set_cost_notes(problem, notes);
  return TRUE;
}

static gboolean read_speed(const char *setting, EchCostOrigin *origin, GError **error) {
  g_autoptr(GString) classes = g_string_new(NULL);
  for (EchRoadClass road = 0; road < ECH_N_ROAD_CLASSES; road++) {
    g_autofree char *start = g_strconcat(ech_road_class_get_id(road), "=", NULL);
    g_string_append_printf(classes, road ? ", %s" : "%s", ech_road_class_get_id(road));
    if (!g_str_has_prefix(setting, start))
      continue;
    const char *rest = parse_number(setting + strlen(start), &origin->speeds[road]);
    return (rest && !*rest && origin->speeds[road] >= 1 && origin->speeds[road] <= MAX_SPEED) ||
           arguments_reject("speeds", error, _("“%s” is not a speed from 1 to %d km/h"), setting,
                            MAX_SPEED);
  }
  return arguments_reject("speeds", error, _("“%s” names none of the road classes: %s"), setting,
                          classes->str);
}

static gboolean read_wait(Arguments *arguments, const char *name, EchUnit unit, double *minutes,
                          GError **error) {
  const char *text = arguments_text(arguments, name);
  if (!text)
    return TRUE;
  if (unit != ECH_UNIT_MINUTES)
    return arguments_reject(name, error, _("it goes only with costs in minutes"));
  const char *rest = parse_number(text, minutes);
  return (rest && (!*rest || g_str_equal(rest, "min")) && *minutes >= 0 &&
          *minutes <= ECH_MAX_WAIT_MINUTES) ||
         arguments_reject(name, error, _("“%s” is not a number of minutes from 0 to %d"), text,
                          ECH_MAX_WAIT_MINUTES);
}

/* Another mode starts from its own speeds. */
static gboolean read_traveller(Arguments *arguments, EchCostOrigin *origin, EchTraveller *traveller,
                               GError **error) {
  guint mode = traveller->mode;
  if (!arguments_choice(arguments, "mode", "car|emergency|walk|bike", &mode, error))
    return FALSE;
  if (mode != traveller->mode)
    ech_road_origin_reset_speeds(origin, mode);
  traveller->mode = mode;
  return read_wait(arguments, "turn-out", origin->unit, &traveller->turn_out, error) &&
         read_wait(arguments, "ferry-wait", origin->unit, &traveller->ferry_wait, error);
}

static gboolean read_origin(Arguments *arguments, const EchProblem *problem, EchUnit unit,
                            EchCostOrigin *origin, EchTraveller *traveller, GError **error) {
  ech_road_origin_init(origin, unit, ECH_TRAVEL_FROM_SITE);
  *traveller = ECH_USUAL_TRAVELLER;
  if (travels_by_road(problem)) {
    *origin = *ech_cost_table_get_origin(ech_problem_get_costs(problem));
    *traveller = *ech_cost_table_get_traveller(ech_problem_get_costs(problem));
  }
  origin->unit = unit;
  if (!read_traveller(arguments, origin, traveller, error))
    return FALSE;
  guint direction = origin->direction;
  if (!arguments_choice(arguments, "direction", "from-site|to-site", &direction, error))
    return FALSE;
  origin->direction = direction;
  const char *speeds = arguments_text(arguments, "speeds");
  g_auto(GStrv) settings = g_strsplit(speeds ? speeds : "", ",", -1);
  for (guint i = 0; settings[i]; i++)
    if (!read_speed(g_strstrip(settings[i]), origin, error))
      return FALSE;
  return TRUE;
}

static const char *find_saved_roads(const EchProblem *problem, GError **error) {
  const char *path = ech_cost_table_get_origin(ech_problem_get_costs(problem))->path;
  if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
    return path;
  g_autoptr(GError) outdated = NULL;
  ech_road_costs_are_current(problem, &outdated);
  g_autofree char *name = g_filename_display_name(path ? path : "");
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
              _("%s The road file “%s” is no longer there: name it with --roads."),
              outdated ? outdated->message : _("The road costs must be found again."), name);
  return NULL;
}

static gboolean search(const Invocation *call, EchProblem *problem, const EchRoads *roads,
                       const EchCostOrigin *origin, GError **error) {
  guint64 threads = 0;
  if (!arguments_count(call->arguments, "threads", 0, 1024, &threads, error))
    return FALSE;
  g_autoptr(EchCostTable) costs =
      ech_roads_compute_costs(roads, problem, origin, threads, &call->monitor, error);
  if (!costs)
    return FALSE;
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  ech_roads_list_doubts(roads, problem, notes);
  print_messages(notes);
  ech_problem_set_costs(problem, costs);
  ech_problem_set_cost_notes(problem, notes);
  return TRUE;
}

/* What the flags leave unsaid stays as the project has it. */
static EchLand *read_land(Arguments *arguments, const EchLand *saved, GError **error) {
  const char *surface = find_surface_flag(arguments);
  gboolean is_cover = surface ? g_str_equal(surface, "land-cover") : saved->is_cover;
  g_autoptr(EchLand) land =
      saved && saved->is_cover == is_cover ? ech_land_copy(saved) : ech_land_new(is_cover);
  if (!is_cover)
    return g_steal_pointer(&land);
  if (land->classes->len == 0 && !arguments_require(arguments, "land-speeds", error))
    return NULL;
  const char *speeds = arguments_text(arguments, "land-speeds");
  if (speeds && !ech_land_read_speeds(land, speeds, error))
    return NULL;
  if (arguments_has(arguments, "elevation"))
    ech_land_set_elevation(land, arguments_text(arguments, "elevation"));
  return g_steal_pointer(&land);
}

static gboolean read_land_costs(const Invocation *call, EchProblem *problem, double limit,
                                EchRoads **roads, GError **error) {
  Arguments *arguments = call->arguments;
  const EchLand *saved = get_saved_land(problem);
  EchCostOrigin origin = {ECH_COSTS_LAND, .unit = ECH_UNIT_MINUTES};
  if (saved)
    origin = *ech_cost_table_get_origin(ech_problem_get_costs(problem));
  g_autoptr(EchLand) land = read_land(arguments, saved, error);
  guint direction = origin.direction;
  if (!land || !arguments_choice(arguments, "direction", "from-site|to-site", &direction, error))
    return FALSE;
  const char *surface = find_surface_flag(arguments);
  const char *path = surface ? arguments_text(arguments, surface) : origin.path;
  g_autoptr(GError) outdated = NULL;
  if (!surface && direction == origin.direction && ech_land_equal(land, saved) &&
      ech_road_costs_are_current(problem, &outdated))
    return TRUE;
  if (!surface && !(path && g_file_test(path, G_FILE_TEST_IS_REGULAR))) {
    g_autofree char *name = g_filename_display_name(path ? path : "");
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("%s The raster “%s” is no longer there: name it with --%s."),
                    outdated ? outdated->message : _("The travel times must be found again."), name,
                    land->is_cover ? "land-cover" : "friction");
  }
  origin.direction = direction;
  origin.limit = limit;
  *roads = ech_roads_read_land(path, land, &call->monitor, error);
  return *roads && search(call, problem, *roads, &origin, error);
}

gboolean read_road_costs(const Invocation *call, EchProblem *problem, EchUnit unit, double limit,
                         EchRoads **roads, GError **error) {
  const char *path = arguments_text(call->arguments, "roads");
  for (const char *const *name = (const char *const[]){"land-speeds", "elevation", NULL}; *name;
       name++)
    arguments_explain_misplaced(call->arguments, *name,
                                g_strdup(_("it goes only with --land-cover")));
  gboolean over_land = find_surface_flag(call->arguments) || (!path && get_saved_land(problem));
  gboolean changes_settings = FALSE;
  for (const char *const *name = road_settings; *name; name++) {
    if (!over_land && (path || travels_by_road(problem)))
      changes_settings |= arguments_has(call->arguments, *name);
    else
      arguments_explain_misplaced(call->arguments, *name, g_strdup(_("it goes only with --roads")));
  }
  if (over_land)
    return read_land_costs(call, problem, limit, roads, error);
  if (!path && !changes_settings && ech_road_costs_are_current(problem, NULL))
    return TRUE;
  path = path ? path : find_saved_roads(problem, error);
  EchCostOrigin origin;
  EchTraveller traveller;
  if (!path || !read_origin(call->arguments, problem, unit, &origin, &traveller, error))
    return FALSE;
  origin.limit = limit;
  *roads = ech_roads_read_for(path, &traveller, &call->monitor, error);
  return *roads && search(call, problem, *roads, &origin, error);
}
