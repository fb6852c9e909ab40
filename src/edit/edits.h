/* The changes that a planner makes by hand. Each works on a problem or plan that is not yet shared,
 * and leaves it as it was on failure. While the sites are the demand points, an edit of the demand
 * changes both, and an edit of the sites gives the problem sites of its own. */
#pragma once

#include <echelon/plan.h>

#define ECH_MAX_GRID_SITES 100000

/* What can be typed. Ids cannot: plans and cost tables find their places by them. */
typedef enum {
  ECH_DETAIL_NAME,
  ECH_DETAIL_ZONE,
  ECH_DETAIL_WEIGHT,
  ECH_DETAIL_FIXED_COST,
  ECH_DETAIL_Y,
  ECH_DETAIL_X,
  ECH_N_DETAILS,
} EchDetail;

const char *ech_detail_get_title(EchDetail detail, const EchProblem *problem);
/* Whether the detail means anything for these places. */
gboolean ech_detail_applies(EchDetail detail, const EchProblem *problem, EchRole role);
/* The value as it is typed, in the user's locale. */
char *ech_detail_dup_text(EchDetail detail, const EchPlace *place);
const char *ech_site_status_get_title(EchSiteStatus status);

gboolean ech_edit_set_detail(EchProblem *problem, EchRole role, guint index, EchDetail detail,
                             const char *text, GError **error);
void ech_edit_move(EchProblem *problem, EchRole role, const guint *indices, const EchPoint *to,
                   guint count);
/* Adds a place of typical size or cost under a new id, and returns its index. `level` limits a
 * site, or is 0. */
guint ech_edit_add(EchProblem *problem, EchRole role, EchPoint at, guint level);
void ech_edit_delete(EchProblem *problem, EchRole role, const guint *indices, guint count);
void ech_edit_set_status(EchProblem *problem, const guint *sites, guint count,
                         EchSiteStatus status);
void ech_edit_set_level(EchProblem *problem, const guint *sites, guint count, guint level);
/* Sets one of the coverage radii (0 for R1, 1 for T1, 2 for R2), and pushes the others along so
 * that they stay in order. */
void ech_edit_set_radius(EchProblem *problem, guint ring, double radius);

/* Both replace the candidates that `level` may use (all of them for 0) and keep every other site.
 * The first takes the `count` largest demand points. The second lays a grid, and keeps the nodes
 * that have demand within one spacing. */
void ech_edit_sites_from_demand(EchProblem *problem, guint count, guint level);
gboolean ech_edit_sites_on_grid(EchProblem *problem, double spacing, guint level, GError **error);

gboolean ech_edit_open(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                       GError **error);
gboolean ech_edit_close(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                        GError **error);
gboolean ech_edit_relocate(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                           guint to_site, GError **error);
/* The site nearest to a point that could take the facility over; its own site counts. */
guint ech_edit_nearest_host(const EchPlan *plan, const EchProblem *problem, EchFacility facility,
                            EchPoint point);
