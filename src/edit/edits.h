/* The changes that a planner makes by hand. Each works on a problem or plan that is not yet shared,
 * and leaves it as it was on failure. While the sites are the demand points, an edit of the demand
 * changes both, and an edit of the sites gives the problem sites of its own. */
#pragma once

#include "model/place-fields.h"

#include <echelon/plan.h>

#define ECH_MAX_GRID_SITES 100000

/* The value of a field as it is typed, in the user's locale. */
char *ech_edit_dup_field(const EchPlaces *places, guint index, EchField field);
gboolean ech_edit_set_field(EchProblem *problem, EchRole role, guint index, EchField field,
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

/* These three take one unit at a time. */
gboolean ech_edit_open(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                       GError **error);
gboolean ech_edit_close(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                        GError **error);
gboolean ech_edit_relocate(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                           guint to_site, GError **error);
/* The site nearest to a point that could take the facility over; its own site counts. */
guint ech_edit_nearest_host(const EchPlan *plan, const EchProblem *problem, EchFacility facility,
                            EchPoint point);
