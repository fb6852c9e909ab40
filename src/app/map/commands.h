/* Edits of the selection that the map and the tables both offer. Each is one undo step, or a notice
 * that says why not. */
#pragma once

#include "app/session/session.h"

#define ECH_NO_PLACE G_MAXUINT

/* The members (guint) of a set, in order. */
GArray *ech_bitset_dup_indices(const GtkBitset *set);

/* Both change a pair of sets, indexed by role. A demand point that is also a site counts as both.
 */
void ech_choose_place(const EchProblem *problem, GtkBitset *sets[2], EchRole role, guint index);
void ech_drop_place(const EchProblem *problem, GtkBitset *sets[2], EchRole role, guint index);
void ech_select_place(EchSession *session, EchRole role, guint index);
/* Whether one place is selected, and its index in each role, or ECH_NO_PLACE. */
gboolean ech_get_selected_place(EchSession *session, guint indices[2]);
/* The selected places (guint) that a move or deletion has to touch. Sites that only follow the
 * selected demand points need none. */
GArray *ech_dup_places_to_edit(EchSession *session, EchRole role);

/* Adds a place and selects it. */
void ech_command_add(EchSession *session, EchRole role, EchPoint at, guint level);
void ech_command_delete(EchSession *session);
/* Commits a plan made by hand, and says so if the rules have had to follow it. */
void ech_commit_hand_plan(EchSession *session, const EchProject *project, const char *label);
/* Closes the selected sites' facilities of a level, or opens them if none is open. */
void ech_command_toggle_open(EchSession *session, guint level);

/* The context menu's items for the selection; their actions are put on `owner`. */
GMenu *ech_commands_offer(EchSession *session, GtkWidget *owner);
