/* Finds travel costs in the background: those that the user asks for, which become an undo step,
 * and those that an edit has outdated, which join that edit's step. Nothing is solved while the
 * costs are out of date.
 *
 * Signal "changed": something that the functions below report has changed. */
#pragma once

#include "app/session.h"

#define ECH_TYPE_KEEPER (ech_keeper_get_type())
G_DECLARE_FINAL_TYPE(EchKeeper, ech_keeper, ECH, KEEPER, GObject)

/* The session's own keeper, made at the first call. */
EchKeeper *ech_keeper_get(EchSession *session);

/* Each replaces any work in hand. `reread` reads the origin's file even if it is loaded. */
void ech_keeper_use_roads(EchKeeper *self, const EchCostOrigin *origin, gboolean reread);
void ech_keeper_use_matrix(EchKeeper *self, const char *path, const char *columns);
void ech_keeper_use_straight_lines(EchKeeper *self);

void ech_keeper_cancel(EchKeeper *self);
/* Tries again after a failure or a cancel. */
void ech_keeper_retry(EchKeeper *self);

/* The origin that is being worked towards, else the project's; NULL for straight lines. */
const EchCostOrigin *ech_keeper_get_origin(EchKeeper *self);
/* What is being done and how far it is, or NULL when idle. */
const char *ech_keeper_get_activity(EchKeeper *self, double *fraction);
/* Why the project's road costs are out of date and will stay so, or NULL. */
const char *ech_keeper_get_trouble(EchKeeper *self);
/* What the reading of the project's matrix had to say, or NULL. */
const char *ech_keeper_get_notes(EchKeeper *self);
/* The indices (guint) of the places far from any road; NULL while they are not known. */
const GArray *ech_keeper_get_far(EchKeeper *self, EchRole role);
