#include "app/roads/travel.h"

#include "app/background.h"
#include "app/roads/cost-updater.h"
#include "app/roads/land-files.h"
#include "app/roads/matrix-dialog.h"
#include "base/files.h"
#include "edit/purpose.h"
#include "io/matrix/matrix.h"
#include "model/kinds/kinds.h"

#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

void ech_travel_open_roads(EchSession *session, const char *path) {
  EchCostUpdater *updater = ech_cost_updater_get(session);
  const EchCostOrigin *present = ech_cost_updater_get_origin(updater);
  gboolean supply = ech_problem_has_chains(ech_session_get_problem(session));
  EchCostOrigin origin;
  /* Supply rates are per km. */
  ech_road_origin_init(&origin, supply ? ECH_UNIT_KM : ECH_UNIT_MINUTES,
                       ech_suggest_direction(ech_session_get_problem(session)));
  EchTraveller traveller = ECH_USUAL_TRAVELLER;
  traveller.mode = ech_suggest_mode(ech_session_get_problem(session));
  ech_road_origin_reset_speeds(&origin, traveller.mode);
  if (present && present->source == ECH_COSTS_ROADS) {
    origin = *present;
    traveller = ech_cost_updater_get_traveller(updater);
  }
  EchRoads *loaded = ech_session_get_roads(session);
  g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
  origin.path = path ? absolute : ech_roads_get_path(loaded);
  ech_cost_updater_use_roads(updater, &origin, &traveller, path != NULL);
}

void ech_travel_open_matrix(GtkWindow *window, EchSession *session, const char *path) {
  const EchProblem *problem = ech_session_get_problem(session);
  if (ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0)
    ech_session_notify(session,
                       _("Open the demand and the sites first, then their table of costs."));
  else
    ech_matrix_dialog_run(window, session, path, FALSE);
}

typedef struct {
  EchSession *session;
  EchProblem *problem;
  char *path;
  EchOpenTablesFunc otherwise;
  gboolean holds_costs;
} Drop;

static void examine_drop(gpointer data, GError **error) {
  Drop *drop = data;
  g_autoptr(MatrixLayout) layout = ech_matrix_profile(drop->path, drop->problem, NULL);
  drop->holds_costs = layout && layout->evident;
}

static void open_drop(gpointer window, gpointer data, const GError *error) {
  Drop *drop = data;
  if (drop->holds_costs)
    ech_travel_open_matrix(window, drop->session, drop->path);
  else
    drop->otherwise(window, drop->session, (const char *const[]){drop->path, NULL});
}

static void free_drop(gpointer data) {
  Drop *drop = data;
  g_object_unref(drop->session);
  ech_problem_unref(drop->problem);
  g_free(drop->path);
  g_free(drop);
}

void ech_travel_open_tables(GtkWindow *window, EchSession *session, const char *const *paths,
                            EchOpenTablesFunc otherwise) {
  static const EchBackgroundWork work = {examine_drop, open_drop, free_drop};
  const EchProblem *problem = ech_session_get_problem(session);
  if (ech_land_may_want(paths)) {
    ech_land_sort_files(window, session, paths, otherwise);
    return;
  }
  /* Only text is quick enough to be read twice. */
  if (!paths[0] || paths[1] ||
      !(ech_has_extension(paths[0], ".csv") || ech_has_extension(paths[0], ".tsv")) ||
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0) {
    otherwise(window, session, paths);
    return;
  }
  Drop *drop = g_new(Drop, 1);
  *drop = (Drop){g_object_ref(session), ech_problem_ref(problem), g_strdup(paths[0]), otherwise};
  ech_background_run(&work, window, NULL, drop);
}
