/* Finds travel costs in the background: those that the user asks for, which become an undo step,
 * and those that an edit has outdated, which join that edit's step. Nothing is solved while the
 * costs are out of date.
 *
 * Signal "changed": something that the functions below report has changed. */
#pragma once

#include "app/session/session.h"
#include "model/land.h"

#define ECH_TYPE_COST_UPDATER (ech_cost_updater_get_type())
G_DECLARE_FINAL_TYPE(EchCostUpdater, ech_cost_updater, ECH, COST_UPDATER, GObject)

/* The session's own updater, made at the first call. */
EchCostUpdater *ech_cost_updater_get(EchSession *session);

/* Each replaces any work in hand. `reread` reads the origin's file even if it is loaded. */
void ech_cost_updater_use_roads(EchCostUpdater *self, const EchCostOrigin *origin,
                                const EchTraveller *traveller, gboolean reread);
void ech_cost_updater_use_land(EchCostUpdater *self, const char *path, EchDirection direction,
                               const EchLand *land, gboolean reread);
void ech_cost_updater_use_matrix(EchCostUpdater *self, const char *path, const char *columns);
void ech_cost_updater_use_straight_lines(EchCostUpdater *self);

void ech_cost_updater_cancel(EchCostUpdater *self);
/* Tries again after a failure or a cancel. */
void ech_cost_updater_retry(EchCostUpdater *self);

/* The origin that is being worked towards, else the project's; NULL for straight lines. */
const EchCostOrigin *ech_cost_updater_get_origin(EchCostUpdater *self);
/* The same for the traveller, who is the usual one where there are no roads. */
EchTraveller ech_cost_updater_get_traveller(EchCostUpdater *self);
/* And for the land, which is NULL for any other travel. */
const EchLand *ech_cost_updater_get_land(EchCostUpdater *self);
/* What is being done and how far it is, or NULL when idle. */
const char *ech_cost_updater_get_activity(EchCostUpdater *self, double *fraction);
/* Why the project's road costs are out of date and will stay so, or NULL. */
const char *ech_cost_updater_get_trouble(EchCostUpdater *self);
/* The indices (guint) of the places far from any road; NULL while they are not known. */
const GArray *ech_cost_updater_get_far(EchCostUpdater *self, EchRole role);
