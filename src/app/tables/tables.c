#include "app/tables/tables.h"

#include "app/map/commands.h"
#include "app/settings.h"
#include "app/tables/table-view.h"

#include "app/background.h"
#include "app/resources.h"
#include "model/capacity.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

/* How often the tables follow the plans of a running solve. */
#define LIVE_MS 500

struct _EchPlaceTables {
  GtkBox parent;
  EchSession *session;
  GtkWidget *stack, *search, *count;
  EchTableView *views[2];
  /* What the tables show. They catch up with the session only when they can be seen. */
  EchProblem *problem;
  EchPlan *plan;
  EchResult *result;
  EchPlanView shown;
  guint catching_up;
  gboolean lacks_result, is_scoring;
};

G_DEFINE_FINAL_TYPE(EchPlaceTables, ech_place_tables, GTK_TYPE_BOX)

static EchRole shown_role(EchPlaceTables *self) {
  GtkWidget *shown = gtk_stack_get_visible_child(GTK_STACK(self->stack));
  return shown == GTK_WIDGET(self->views[ECH_ROLE_SITES]) ? ECH_ROLE_SITES : ECH_ROLE_DEMAND;
}

static EchTableView *shown_view(EchPlaceTables *self) { return self->views[shown_role(self)]; }

static gboolean has_selection(EchPlaceTables *self, EchRole role) {
  return !gtk_bitset_is_empty(ech_session_get_selection(self->session, role));
}

static void forget_result(EchPlaceTables *self) {
  g_clear_pointer(&self->result, ech_result_unref);
  g_clear_pointer(&self->plan, ech_plan_unref);
  g_clear_pointer(&self->problem, ech_problem_unref);
}

static gboolean is_current(EchPlaceTables *self) {
  return self->problem == ech_session_get_problem(self->session) &&
         self->plan == ech_session_get_plan(self->session);
}

/* A result that is slow to find joins the tables when it comes. */
typedef struct {
  EchProblem *problem;
  EchPlan *plan;
  EchResult *result;
} Scoring;

static void refresh(EchPlaceTables *self);

static void score(gpointer data, GError **error) {
  Scoring *job = data;
  job->result = ech_result_find(job->problem, job->plan);
}

static void free_scoring(gpointer data) {
  g_autofree Scoring *job = data;
  ech_problem_unref(job->problem);
  ech_plan_unref(job->plan);
  g_clear_pointer(&job->result, ech_result_unref);
}

static void on_scored(gpointer owner, gpointer data, const GError *error) {
  EchPlaceTables *self = owner;
  Scoring *job = data;
  self->is_scoring = FALSE;
  if (job->problem == self->problem && job->plan == self->plan) {
    g_clear_pointer(&self->result, ech_result_unref);
    self->shown.result = self->result = g_steal_pointer(&job->result);
    self->lacks_result = FALSE;
  }
  refresh(self);
}

static void order_result(EchPlaceTables *self) {
  static const EchBackgroundWork work = {score, on_scored, free_scoring};
  if (self->is_scoring || !self->lacks_result)
    return;
  self->is_scoring = TRUE;
  Scoring job = {ech_problem_ref(self->problem), ech_plan_ref(self->plan)};
  ech_background_run(&work, self, NULL, g_memdup2(&job, sizeof job));
}

static gboolean has_same_rows(const EchProblem *a, const EchProblem *b) {
  return ech_problem_get_kind(a) == ech_problem_get_kind(b) &&
         ech_problem_get_places(a, ECH_ROLE_DEMAND) == ech_problem_get_places(b, ECH_ROLE_DEMAND) &&
         ech_problem_get_places(a, ECH_ROLE_SITES) == ech_problem_get_places(b, ECH_ROLE_SITES);
}

/* The last result stays meanwhile where it can, so that its columns do not come and go. */
static void gather_result(EchPlaceTables *self) {
  const EchPlan *plan = ech_session_get_plan(self->session);
  g_autoptr(EchResult) last = g_steal_pointer(&self->result);
  forget_result(self);
  self->problem = ech_problem_ref(ech_session_get_problem(self->session));
  self->plan = plan ? ech_plan_ref(plan) : NULL;
  self->lacks_result = plan && ech_problem_is_slow_to_score(self->problem);
  if (!self->lacks_result)
    self->result = ech_result_find(self->problem, plan);
  else if (last && has_same_rows(last->problem, self->problem))
    self->result = g_steal_pointer(&last);
  self->shown = (EchPlanView){self->problem, self->result};
}

static void show_count(EchPlaceTables *self) {
  guint total = ech_places_get_count(ech_problem_get_places(self->problem, shown_role(self)));
  guint shown = g_list_model_get_n_items(G_LIST_MODEL(ech_table_view_get_rows(shown_view(self))));
  g_autofree char *all = ech_format_number(total, 0);
  g_autofree char *some = ech_format_number(shown, 0);
  g_autofree char *text =
      shown == total
          ? g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s row", "%s rows", total), all)
          : g_strdup_printf(_("%s of %s"), some, all);
  gtk_label_set_text(GTK_LABEL(self->count), text);
}

static void refresh(EchPlaceTables *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  if (!is_current(self))
    gather_result(self);
  order_result(self);
  self->shown.miles = ech_settings_use_miles();
  ech_table_view_refresh(shown_view(self), gtk_editable_get_text(GTK_EDITABLE(self->search)));
  show_count(self);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "tables.add",
                                ech_problem_get_space(self->problem) != ECH_SPACE_NONE);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "tables.delete",
                                has_selection(self, shown_role(self)));
}

static void catch_up(gpointer data) {
  EchPlaceTables *self = data;
  g_clear_handle_id(&self->catching_up, g_source_remove);
  if (!ech_session_is_previewing(self->session) && !is_current(self))
    refresh(self);
}

static void on_changed(EchPlaceTables *self) {
  if (!ech_session_is_solving(self->session) ||
      self->problem != ech_session_get_problem(self->session))
    catch_up(self);
  else if (!self->catching_up)
    self->catching_up = g_timeout_add_once(LIVE_MS, catch_up, self);
}

static void on_page_shown(EchPlaceTables *self) {
  refresh(self);
  ech_table_view_scroll_to_selection(shown_view(self));
}

static void on_selection_changed(EchPlaceTables *self) {
  EchRole role = shown_role(self), other = !role;
  EchRows *rows = ech_table_view_get_rows(self->views[role]);
  ech_rows_follow_selection(rows);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "tables.delete", has_selection(self, role));
  if (ech_rows_is_selecting(rows))
    return;
  if (!has_selection(self, role) && has_selection(self, other))
    gtk_stack_set_visible_child(GTK_STACK(self->stack), GTK_WIDGET(self->views[other]));
  else
    ech_table_view_scroll_to_selection(self->views[role]);
}

static void clear_search(EchPlaceTables *self) {
  gtk_editable_set_text(GTK_EDITABLE(self->search), "");
}

static void add_row(GtkWidget *widget, const char *action, GVariant *parameter) {
  EchPlaceTables *self = ECH_PLACE_TABLES(widget);
  EchBox box;
  EchPoint middle = {0, 0};
  if (ech_places_bounds(ech_problem_get_places(self->problem, ECH_ROLE_DEMAND), &box))
    middle = (EchPoint){(box.west + box.east + (box.east < box.west ? 360 : 0)) / 2,
                        (box.south + box.north) / 2};
  clear_search(self);
  ech_command_add(self->session, shown_role(self), middle, 0);
  ech_session_reveal_selection(self->session);
  ech_table_view_edit_selection(shown_view(self));
}

static void delete_rows(GtkWidget *widget, const char *action, GVariant *parameter) {
  EchPlaceTables *self = ECH_PLACE_TABLES(widget);
  /* What is selected in the other table, or hidden by a search, is out of sight and stays. */
  EchRole role = shown_role(self);
  g_autoptr(GtkBitset) doomed = ech_rows_dup_selected(ech_table_view_get_rows(shown_view(self)));
  ech_session_select(self->session, role == ECH_ROLE_DEMAND ? doomed : NULL,
                     role == ECH_ROLE_SITES ? doomed : NULL);
  ech_command_delete(self->session);
}

static void focus_search(GtkWidget *widget, const char *action, GVariant *parameter) {
  gtk_widget_grab_focus(ECH_PLACE_TABLES(widget)->search);
}

static void dispose(GObject *object) {
  EchPlaceTables *self = ECH_PLACE_TABLES(object);
  g_clear_handle_id(&self->catching_up, g_source_remove);
  g_signal_handlers_disconnect_by_data(self->session, self);
  if (self->stack)
    g_signal_handlers_disconnect_by_data(self->stack, self);
  gtk_widget_dispose_template(GTK_WIDGET(self), ECH_TYPE_PLACE_TABLES);
  G_OBJECT_CLASS(ech_place_tables_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  forget_result(ECH_PLACE_TABLES(object));
  g_object_unref(ECH_PLACE_TABLES(object)->session);
  G_OBJECT_CLASS(ech_place_tables_parent_class)->finalize(object);
}

static void ech_place_tables_class_init(EchPlaceTablesClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "place-tables.ui");
  gtk_widget_class_bind_template_child(widget_class, EchPlaceTables, stack);
  gtk_widget_class_bind_template_child(widget_class, EchPlaceTables, search);
  gtk_widget_class_bind_template_child(widget_class, EchPlaceTables, count);
  gtk_widget_class_install_action(widget_class, "tables.add", NULL, add_row);
  gtk_widget_class_install_action(widget_class, "tables.delete", NULL, delete_rows);
  gtk_widget_class_install_action(widget_class, "tables.search", NULL, focus_search);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_f, GDK_CONTROL_MASK, "tables.search",
                                      NULL);
}

static void ech_place_tables_init(EchPlaceTables *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *ech_tables_new(EchSession *session) {
  EchPlaceTables *self = g_object_new(ECH_TYPE_PLACE_TABLES, NULL);
  self->session = g_object_ref(session);
  gather_result(self);
  const char *titles[] = {_("Demand"), _("Sites")};
  for (guint role = 0; role < G_N_ELEMENTS(titles); role++) {
    GtkWidget *view = ech_table_view_new(session, role, &self->shown);
    self->views[role] = ECH_TABLE_VIEW(view);
    gtk_stack_add_titled(GTK_STACK(self->stack), view, NULL, titles[role]);
  }

  g_signal_connect_after(self, "map", G_CALLBACK(on_page_shown), NULL);
  ech_follow(self->stack, "notify::visible-child", on_page_shown, self);
  ech_follow(self->search, "search-changed", refresh, self);
  ech_follow(self->search, "stop-search", clear_search, self);
  ech_follow(session, "changed", on_changed, self);
  ech_follow(session, "replaced", clear_search, self);
  ech_follow(session, "selection-changed", on_selection_changed, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, refresh, self);
  return GTK_WIDGET(self);
}
