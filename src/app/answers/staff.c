/* Who staffs it? */
#include "analysis/staffing.h"
#include "app/answers/figure-table.h"
#include "app/answers/widgets.h"
#include "app/week/workforce-editor.h"
#include "app/widgets/fields.h"
#include "app/window/window.h"
#include "model/shifts.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>

#define PERCENT_STEP 5

typedef struct {
  EchPageView base;
  GtkWidget *total, *made_up, *roster, *night_premium;
  EchFigureTable *table;
  EchWorkforceEditor *editor;
} View;

typedef struct {
  EchWorkforce *rates;
  EchStaffing *staffing;
} Result;

static void commit_rates(View *view, const char *label) {
  g_autoptr(EchProject) project = ech_session_edit(view->base.session);
  ech_project_set_staffing(project, ech_workforce_editor_get_workforce(view->editor));
  ech_session_commit(view->base.session, project, label);
}

static void accept_rates(View *view) { commit_rates(view, _("Set the staffing rates")); }

static const char *name_site(View *view, guint facility) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(view->base.answer->plan, &count);
  return ech_label_place(ech_problem_get_places(view->base.answer->problem, ECH_ROLE_SITES),
                         open[facility].site);
}

static void offer_roster(View *view) {
  int facility = ech_figure_table_get_chosen(view->table);
  gtk_widget_set_visible(view->roster, facility >= 0);
  if (facility >= 0)
    ech_text_take(gtk_button_get_child(GTK_BUTTON(view->roster)),
                  g_strdup_printf(_("Open Roster: %s"), name_site(view, facility)));
}

static void choose_site(View *view, guint facility) {
  ech_select_facility(&view->base, facility);
  offer_roster(view);
}

/* The first facility at a selected site, or -1. */
static int find_selected(View *view) {
  guint count;
  ech_plan_get_facilities(view->base.answer->plan, &count);
  for (guint i = 0; i < count; i++)
    if (ech_facility_is_selected(&view->base, i))
      return (int)i;
  return -1;
}

/* A site may hold two facilities, so a row that is selected already stays. */
static void follow_selection(View *view) {
  if (!view->base.answer)
    return;
  int chosen = ech_figure_table_get_chosen(view->table), selected = find_selected(view);
  if (chosen < 0 || (selected >= 0 && !ech_facility_is_selected(&view->base, chosen)))
    ech_figure_table_choose(view->table, selected);
  offer_roster(view);
}

/* In a window of its own, so that the plan stays open beside it. */
static void open_roster(View *view) {
  int facility = ech_figure_table_get_chosen(view->table);
  if (facility < 0)
    return;
  const Result *result = view->base.answer->result;
  g_autoptr(EchProblem) problem = ech_staffing_new_site_problem(
      view->base.answer->problem, result->rates, result->staffing->facilities[facility].people,
      ech_plan_get_units(view->base.answer->plan, facility));
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autofree char *title = g_strdup_printf(_("Staff for %s"), name_site(view, facility));
  ech_project_set_title(project, title);
  EchWindow *window =
      ech_window_new(gtk_window_get_application(GTK_WINDOW(gtk_widget_get_root(view->roster))));
  ech_session_replace(ech_window_get_session(window), project, NULL);
  ech_session_solve(ech_window_get_session(window));
  gtk_window_present(GTK_WINDOW(window));
}

static double get_rule(const EchProject *project, guint rule) {
  return ech_problem_get_rule(ech_project_get_problem(project), rule, 0);
}

static void set_rule(EchProject *project, guint rule, double value) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_rule(problem, rule, 0, value);
  ech_staffing_adopt_rules(project, problem);
}

static GtkWidget *add_rule(View *view, GtkWidget *row, EchRuleId rule) {
  static const EchBinding binding = {N_("Change a rule"), get_rule, set_rule};
  g_autofree char *title = ech_rule_dup_title(rule);
  GtkWidget *box =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
  GtkWidget *field = ech_number_field_new(view->base.session, &binding, rule, title,
                                          (EchRange){0, ech_rule_get(rule)->max, PERCENT_STEP});
  gtk_widget_set_name(field, ech_rule_get(rule)->key);
  gtk_widget_set_halign(field, GTK_ALIGN_START);
  gtk_box_append(GTK_BOX(box), ech_text_new(title, "caption-heading"));
  gtk_box_append(GTK_BOX(box), field);
  gtk_box_append(GTK_BOX(row), box);
  return box;
}

static GtkWidget *new_rules_row(View *view) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
  view->night_premium = add_rule(view, row, ECH_RULE_NIGHT_PREMIUM);
  add_rule(view, row, ECH_RULE_WEEKEND_PREMIUM);
  add_rule(view, row, ECH_RULE_ALLOWANCE);
  return row;
}

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->total = ech_text_new("", "heading");
  view->roster = ech_button_new(view, "", G_CALLBACK(open_roster));
  g_object_set(gtk_button_get_child(GTK_BUTTON(view->roster)), "ellipsize", PANGO_ELLIPSIZE_END,
               "max-width-chars", 32, NULL);
  gtk_widget_hide(view->roster);
  gtk_widget_set_tooltip_text(view->roster, _("Open the chosen site’s week in a new window"));
  view->made_up =
      ech_row_of(ech_text_new(_("The rates below are made up. Change them to your own, or accept "
                                "them, and the report will include staffing."),
                              NULL),
                 ech_button_new(view, _("Accept"), G_CALLBACK(accept_rates)), NULL);
  gtk_widget_add_css_class(view->made_up, "warning-card");
  view->table = ech_figure_table_new(
      view->base.session, _("Staff by site"), "ttnnn",
      (const char *[]){N_("Site"), N_("Level"), N_("Serves"), N_("Workers"), N_("Cost a week")});
  ech_figure_table_sort(view->table, 2, GTK_SORT_DESCENDING);
  view->editor = ECH_WORKFORCE_EDITOR(ech_workforce_editor_new(ECH_JOBS_RATES));
  ech_page_connect(view, view->table, "chosen", G_CALLBACK(choose_site));
  ech_page_connect(view, view->table, "activated", G_CALLBACK(open_roster));
  ech_page_connect(view, view->base.session, "selection-changed", G_CALLBACK(follow_selection));
  ech_page_connect(view, view->editor, "edited", G_CALLBACK(commit_rates));
  gtk_box_append(content, ech_row_of(view->total, view->roster, NULL));
  gtk_box_append(content, GTK_WIDGET(view->table));
  gtk_box_append(content, new_rules_row(view));
  gtk_box_append(content, view->made_up);
  gtk_box_append(content, GTK_WIDGET(view->editor));
}

static gboolean holds(const EchAnswer *answer, const EchProject *project) {
  return ech_answer_is_about(answer, project) &&
         ech_project_get_staffing(answer->project) == ech_project_get_staffing(project);
}

static void prepare(gpointer data, const EchAnswer *answer) {
  View *view = data;
  Result *result = answer->result;
  const EchWorkforce *own = ech_project_get_staffing(answer->project);
  result->rates = own ? ech_workforce_ref(own) : ech_staffing_suggest_rates(answer->problem);
  ech_workforce_editor_set_workforce(view->editor, result->rates);
  gtk_widget_set_visible(view->made_up, !own);
  if (!view->base.answer)
    gtk_label_set_text(GTK_LABEL(view->total), _("Finding each site’s cheapest staff…"));
  gtk_widget_set_visible(view->night_premium, ech_workforce_has_nights(result->rates));
}

static void compute(const EchAnswer *answer, GError **error) {
  Result *result = answer->result;
  result->staffing = ech_staffing_solve(answer->problem, answer->plan, result->rates,
                                        &(EchMonitor){answer->cancellable}, error);
}

static void show(gpointer data) {
  View *view = data;
  const EchAnswer *answer = view->base.answer;
  const EchStaffing *staffing = ((Result *)answer->result)->staffing;
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(answer->plan, &count);
  for (guint i = 0; staffing && i < count; i++) {
    ech_figure_table_add_text(view->table, name_site(view, i));
    ech_figure_table_add_text(view->table,
                              ech_problem_get_level_name(answer->problem, facilities[i].level));
    double people = staffing->facilities[i].people;
    ech_figure_table_add_number(view->table, people, ech_format_people(answer->problem, people));
    ech_figure_table_add_amount(view->table, staffing->facilities[i].workers);
    ech_figure_table_add_amount(view->table, staffing->facilities[i].cost);
  }
  ech_figure_table_show(view->table);
  follow_selection(view);
  ech_text_take(view->total,
                staffing ? ech_describe_staffing(answer->problem, &staffing->total) : g_strdup(""));
}

static void clear_result(gpointer data) {
  Result *result = data;
  ech_workforce_unref(result->rates);
  g_clear_pointer(&result->staffing, ech_staffing_free);
}

const EchQuestion ech_staff_question = {
    N_("Staffing"),     N_("Who staffs it?"),
    sizeof(View),       sizeof(Result),
    .build = build,     .holds = holds,
    .prepare = prepare, .compute = compute,
    .show = show,       .clear_result = clear_result,
};
