#include "app/roads/travel.h"

#include "app/roads/keeper.h"
#include "app/roads/matrix-dialog.h"

#include <echelon/roads.h>
#include <glib/gi18n-lib.h>

void ech_travel_attach(EchSession *session) { ech_keeper_get(session); }

void ech_travel_open_roads(GtkWindow *window, EchSession *session, const char *path) {
  EchKeeper *keeper = ech_keeper_get(session);
  const EchCostOrigin *present = ech_keeper_get_origin(keeper);
  gboolean supply = ech_problem_get_kind(ech_session_get_problem(session)) == ECH_PROBLEM_SUPPLY;
  EchCostOrigin origin;
  /* Supply rates are per km. */
  ech_road_origin_init(&origin, supply ? ECH_UNIT_KM : ECH_UNIT_MINUTES, ECH_TRAVEL_FROM_SITE);
  if (present && present->source == ECH_COSTS_ROADS)
    origin = *present;
  EchRoads *loaded = ech_session_get_roads(session);
  g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
  origin.path = path ? absolute : ech_roads_get_path(loaded);
  ech_keeper_use_roads(keeper, &origin, path != NULL);
}

void ech_travel_open_matrix(GtkWindow *window, EchSession *session, const char *path) {
  const EchProblem *problem = ech_session_get_problem(session);
  if (ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0)
    ech_session_notify(session,
                       _("Open the demand and the sites first, then their table of costs."));
  else
    ech_matrix_dialog_run(window, session, path, FALSE);
}
