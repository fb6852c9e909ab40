#include "app/map/commands.h"

#include "app/widgets/menus.h"

#include "edit/edits.h"
#include "edit/hand-plan.h"
#include "model/kinds/kinds.h"
#include "model/limits.h"

#include <glib/gi18n-lib.h>

GArray *ech_bitset_dup_indices(const GtkBitset *set) {
  GArray *indices = g_array_sized_new(FALSE, FALSE, sizeof(guint), gtk_bitset_get_size(set));
  GtkBitsetIter iter;
  guint index;
  for (gboolean more = gtk_bitset_iter_init_first(&iter, set, &index); more;
       more = gtk_bitset_iter_next(&iter, &index))
    g_array_append_val(indices, index);
  return indices;
}

void ech_choose_place(const EchProblem *problem, GtkBitset *sets[2], EchRole role, guint index) {
  gtk_bitset_add(sets[role], index);
  if (!ech_problem_has_own_sites(problem))
    gtk_bitset_add(sets[ECH_ROLE_SITES], index);
}

void ech_drop_place(const EchProblem *problem, GtkBitset *sets[2], EchRole role, guint index) {
  gtk_bitset_remove(sets[role], index);
  if (!ech_problem_has_own_sites(problem))
    gtk_bitset_remove(sets[!role], index);
}

void ech_select_place(EchSession *session, EchRole role, guint index) {
  g_autoptr(GtkBitset) demand = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) sites = gtk_bitset_new_empty();
  ech_choose_place(ech_session_get_problem(session), (GtkBitset *[]){demand, sites}, role, index);
  ech_session_select(session, demand, sites);
}

gboolean ech_get_selected_place(EchSession *session, guint indices[2]) {
  guint64 count = 0;
  for (EchRole role = ECH_ROLE_DEMAND; role <= ECH_ROLE_SITES; role++) {
    const GtkBitset *selection = ech_session_get_selection(session, role);
    indices[role] = gtk_bitset_get_minimum(selection);
    count += gtk_bitset_get_size(selection);
  }
  if (count != 2 || indices[0] == ECH_NO_PLACE || indices[1] == ECH_NO_PLACE)
    return count == 1;
  const EchProblem *problem = ech_session_get_problem(session);
  const EchPlace *point =
      ech_places_get(ech_problem_get_places(problem, ECH_ROLE_DEMAND), indices[0]);
  const EchPlace *site =
      ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), indices[1]);
  return g_str_equal(point->id, site->id);
}

static GArray *dup_selected_sites(EchSession *session) {
  return ech_bitset_dup_indices(ech_session_get_selection(session, ECH_ROLE_SITES));
}

GArray *ech_dup_places_to_edit(EchSession *session, EchRole role) {
  const GtkBitset *demand = ech_session_get_selection(session, ECH_ROLE_DEMAND);
  if (role == ECH_ROLE_DEMAND)
    return ech_bitset_dup_indices(demand);
  g_autoptr(GtkBitset) sites = gtk_bitset_copy(ech_session_get_selection(session, role));
  if (ech_problem_has_own_sites(ech_session_get_problem(session)))
    return ech_bitset_dup_indices(sites);

  g_autoptr(GtkBitset) apart = gtk_bitset_copy(sites);
  gtk_bitset_subtract(apart, demand);
  if (gtk_bitset_is_empty(apart))
    return ech_bitset_dup_indices(apart);
  gtk_bitset_union(sites, demand);
  return ech_bitset_dup_indices(sites);
}

void ech_command_add(EchSession *session, EchRole role, EchPoint at, guint level) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(session));
  guint index = ech_edit_add(problem, role, at, ech_problem_get_n_levels(problem) > 1 ? level : 0);
  ech_session_commit_problem(session, problem,
                             role == ECH_ROLE_SITES ? _("Add a site") : _("Add a demand point"));
  ech_select_place(session, role, index);

  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (costs && !ech_costs_are_searched(ech_cost_table_get_origin(costs)))
    ech_session_notify(session,
                       _("The table of travel costs lacks the new place, so it is out of reach."));
}

void ech_command_delete(EchSession *session) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(session));
  for (int role = ECH_ROLE_SITES; role >= ECH_ROLE_DEMAND; role--) {
    g_autoptr(GArray) doomed = ech_dup_places_to_edit(session, role);
    ech_edit_delete(problem, role, (guint *)doomed->data, doomed->len);
  }
  ech_session_commit_problem(session, problem, _("Delete places"));
}

static gboolean any_is_open(const EchPlan *plan, const GArray *sites, guint level) {
  for (guint i = 0; plan && i < sites->len; i++)
    if (ech_plan_find(plan, g_array_index(sites, guint, i), level) >= 0)
      return TRUE;
  return FALSE;
}

static gboolean any_may_change(const EchProblem *problem, const GArray *sites, guint level) {
  for (guint i = 0; i < sites->len; i++)
    if (ech_edit_may_remove(problem, (EchFacility){g_array_index(sites, guint, i), level}))
      return TRUE;
  return FALSE;
}

void ech_commit_hand_plan(EchSession *session, const EchProject *project, const char *label) {
  g_autoptr(EchProject) before = ech_session_edit(session);
  ech_session_commit(session, project, label);
  if (!ech_problem_equal(ech_project_get_problem(before), ech_project_get_problem(project)))
    ech_session_notify(session, _("The closures in the rules now match your plan. Press Solve to "
                                  "see which sites the solver would close."));
}

static EchPlan *copy_plan(const EchProject *project) {
  if (ech_project_get_plan(project))
    return ech_plan_copy(ech_project_get_plan(project));
  EchPlan *plan = ech_plan_new();
  ech_plan_open_existing(plan, ech_project_get_problem(project));
  return plan;
}

/* Takes one unit from each selected site, or adds one. */
static void change_units(EchSession *session, guint level, gboolean closing) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(EchProblem) lenient = ech_edit_allow_closures(problem);
  g_autoptr(EchPlan) plan = copy_plan(project);
  g_autoptr(GArray) sites = dup_selected_sites(session);
  gboolean changed = FALSE;
  g_autoptr(GError) error = NULL;
  for (guint i = 0; i < sites->len; i++) {
    EchFacility facility = {g_array_index(sites, guint, i), level};
    if (!closing)
      changed |= ech_edit_open(plan, problem, facility, error ? NULL : &error);
    else if (ech_plan_find(plan, facility.site, level) >= 0)
      changed |= ech_edit_close(plan, lenient, facility, error ? NULL : &error);
  }
  if (changed) {
    ech_edit_set_hand_plan(project, plan);
    ech_commit_hand_plan(session, project, closing ? _("Close a facility") : _("Open a facility"));
  } else if (error) {
    ech_session_notify(session, error->message);
  }
}

void ech_command_toggle_open(EchSession *session, guint level) {
  g_autoptr(EchPlan) plan = copy_plan(ech_session_get_project(session));
  g_autoptr(GArray) sites = dup_selected_sites(session);
  change_units(session, level, any_is_open(plan, sites, level));
}

/* The menu */

static void on_delete(GSimpleAction *action, GVariant *parameter, gpointer session) {
  ech_command_delete(session);
}

static void on_open(GSimpleAction *action, GVariant *level, gpointer session) {
  ech_command_toggle_open(session, g_variant_get_uint32(level));
}

static void on_add_unit(GSimpleAction *action, GVariant *level, gpointer session) {
  change_units(session, g_variant_get_uint32(level), FALSE);
}

static void on_status(GSimpleAction *action, GVariant *status, gpointer session) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(session));
  g_autoptr(GArray) sites = dup_selected_sites(session);
  ech_edit_set_status(problem, (guint *)sites->data, sites->len, g_variant_get_uint32(status));
  ech_session_commit_problem(session, problem, _("Change the status of sites"));
}

static void on_level(GSimpleAction *action, GVariant *level, gpointer session) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(session));
  g_autoptr(GArray) sites = dup_selected_sites(session);
  ech_edit_set_level(problem, (guint *)sites->data, sites->len, g_variant_get_uint32(level));
  ech_session_commit_problem(session, problem, _("Change the level of sites"));
}

/* For one open site, where the rules allow several units. */
static void append_units(GMenu *section, const EchProblem *problem, const EchPlan *plan,
                         guint site) {
  int facility = ech_plan_find(plan, site, 1);
  guint units = facility < 0 ? 0 : ech_plan_get_units(plan, facility);
  if (units > 0 && units < ech_problem_count_room(problem, site, 1) +
                               (ech_problem_get_slot(problem, site, 1) == ECH_SLOT_EXISTING))
    ech_menu_append_choice(section, _("Add a Unit Here"), "places.add-unit", 1);
  if (units > 1)
    ech_menu_append_choice(section, _("Take a Unit Away"), "places.open", 1);
}

static gboolean holds_several(const EchPlan *plan, guint site, guint level) {
  int facility = ech_plan_find(plan, site, level);
  return facility >= 0 && ech_plan_get_units(plan, facility) > 1;
}

static void append_opening(GMenu *menu, EchSession *session, const GArray *sites) {
  const EchProblem *problem = ech_session_get_problem(session);
  g_autoptr(EchPlan) plan = copy_plan(ech_session_get_project(session));
  guint first = g_array_index(sites, guint, 0);
  GMenu *section = ech_menu_append_section(menu, "opening_section");
  if (sites->len == 1 && ech_problem_has_reach(problem))
    append_units(section, problem, plan, first);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    if (!any_may_change(problem, sites, level) ||
        (sites->len == 1 && holds_several(plan, first, level)))
      continue;
    const char *name = ech_problem_get_level_name(problem, level);
    /* Translators: %s is the name of a level, such as "Clinics". */
    g_autofree char *label = any_is_open(plan, sites, level)
                                 ? g_strdup_printf(_("Close Here (%s)"), name)
                                 : g_strdup_printf(_("Open Here (%s)"), name);
    ech_menu_append_choice(section, label, "places.open", level);
  }
}

static void append_marks(GMenu *menu, const EchProblem *problem) {
  GMenu *statuses = ech_menu_append_section(menu, "status_section");
  for (guint status = 0; status < ECH_N_SITE_STATUSES; status++)
    ech_menu_append_choice(statuses, ech_site_status_get_title(status), "places.status", status);

  guint n_levels = ech_problem_get_n_levels(problem);
  GMenu *levels = ech_menu_append_section(menu, "level_section");
  if (n_levels > 1 && ech_problem_has_reach(problem))
    ech_menu_append_choice(levels, _("Any Level"), "places.level", 0);
  for (guint level = 1; n_levels > 1 && level <= n_levels; level++) {
    g_autofree char *label =
        g_strdup_printf(_("Only %s"), ech_problem_get_level_name(problem, level));
    ech_menu_append_choice(levels, label, "places.level", level);
  }
}

/* Ticks the status and level that all the sites share. */
static void tick_marks(GActionMap *actions, const EchProblem *problem, const GArray *sites) {
  const EchPlaces *places = ech_problem_get_places(problem, ECH_ROLE_SITES);
  guint status = 0, level = 0;
  for (guint i = 0; i < sites->len; i++) {
    const EchPlace *site = ech_places_get(places, g_array_index(sites, guint, i));
    status = i == 0 || status == site->status ? site->status : G_MAXUINT;
    level = i == 0 || level == site->level ? site->level : G_MAXUINT;
  }
  g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "status")),
                            g_variant_new_uint32(status));
  g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "level")),
                            g_variant_new_uint32(level));
}

GMenu *ech_commands_offer(EchSession *session, GtkWidget *owner) {
  static const GActionEntry entries[] = {
      {"delete", on_delete},
      {"open", on_open, "u"},
      {"add-unit", on_add_unit, "u"},
      {"status", on_status, "u", "uint32 0"},
      {"level", on_level, "u", "uint32 0"},
  };
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), session);
  gtk_widget_insert_action_group(owner, "places", G_ACTION_GROUP(actions));

  GMenu *menu = g_menu_new();
  g_autoptr(GArray) sites = dup_selected_sites(session);
  if (sites->len > 0) {
    tick_marks(G_ACTION_MAP(actions), ech_session_get_problem(session), sites);
    append_opening(menu, session, sites);
    append_marks(menu, ech_session_get_problem(session));
  }
  if (sites->len > 0 || !gtk_bitset_is_empty(ech_session_get_selection(session, ECH_ROLE_DEMAND)))
    g_menu_append(menu, _("_Delete"), "places.delete");
  return menu;
}
