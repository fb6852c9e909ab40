#include "app/panels/results-panel.h"

#include "analysis/trips.h"
#include "app/background.h"
#include "app/panels/result-list.h"
#include "app/resources.h"
#include "app/results/notes-card.h"
#include "app/roads/cost-updater.h"
#include "app/settings.h"
#include "app/widgets/widgets.h"
#include "edit/limits.h"
#include "io/roads/whole-costs.h"
#include "model/kinds/kinds.h"
#include "model/rules.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

#define TITLE_CHARS 9
#define FIGURE_CHARS 24

struct _EchResultsPanel {
  GtkBox parent_instance;
  EchSession *session;
  EchProject *summarised;
  EchSummary *summary; /* NULL until the first is ready */
  gboolean is_summarising;
  GCancellable *trip_search; /* for the summary on show; NULL until it is begun */
  EchResultList *list;

  GtkBox *top;
  GtkWidget *invitation, *warning_card, *verdict, *list_heading, *floor_card, *add_floor;
  GtkLabel *bare_zones;
  GtkImage *verdict_icon;
  GtkLabel *warning_title, *warning, *warning_advice, *headline, *caption, *verdict_text,
      *list_title, *list_unit, *prompt;
  GtkBox *figures;
  GtkSizeGroup *last_column;
};

G_DEFINE_FINAL_TYPE(EchResultsPanel, ech_results_panel, GTK_TYPE_BOX)

typedef struct {
  EchProject *project;
  gboolean miles;
  EchSummary *summary;
  EchRoads *roads; /* to search whole trips by; may be NULL */
  GCancellable *cancellable;
} Summarising;

/* Each line shares out its own width, so that one long figure wraps no other line's title. */
static GtkWidget *add_line(EchResultsPanel *self) {
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
  gtk_box_append(GTK_BOX(line),
                 g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "yalign", 0.0F, "hexpand", TRUE,
                              "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "width-chars",
                              TITLE_CHARS, "max-width-chars", TITLE_CHARS, NULL));
  for (int column = 1; column < ECH_SUMMARY_COLUMNS; column++)
    gtk_box_append(GTK_BOX(line),
                   g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, "yalign", 0.0F, "max-width-chars",
                                FIGURE_CHARS, "justify", GTK_JUSTIFY_RIGHT, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, NULL));

  gtk_size_group_add_widget(self->last_column, gtk_widget_get_last_child(line));
  gtk_box_append(self->figures, line);
  return line;
}

static void show_figures(EchResultsPanel *self, const GArray *figures) {
  GtkWidget *line = gtk_widget_get_first_child(GTK_WIDGET(self->figures));
  for (guint row = 0; row < figures->len; row++, line = gtk_widget_get_next_sibling(line)) {
    const EchSummaryLine *figure = &g_array_index(figures, EchSummaryLine, row);
    line = line ? line : add_line(self);
    gtk_widget_set_visible(line, TRUE);
    GtkWidget *cell = gtk_widget_get_first_child(line);
    for (int column = 0; cell; column++, cell = gtk_widget_get_next_sibling(cell)) {
      ech_show_text(GTK_LABEL(cell), column == 0 && !figure->cells[0] ? "" : figure->cells[column]);
      /* Only a name makes a figure this long. */
      gboolean is_long =
          column > 0 && g_utf8_strlen(gtk_label_get_text(GTK_LABEL(cell)), -1) > FIGURE_CHARS;
      gtk_label_set_wrap(GTK_LABEL(cell), is_long || column == 0);
      gtk_widget_set_css_classes(cell,
                                 (const char *[]){figure->is_heading ? "note" : "numeric", NULL});
    }
  }
  for (; line; line = gtk_widget_get_next_sibling(line))
    gtk_widget_set_visible(line, FALSE);
  gtk_widget_set_visible(GTK_WIDGET(self->figures), figures->len > 0);
}

static void set_verdict(EchResultsPanel *self, const char *icon, const char *style,
                        const char *text) {
  gtk_image_set_from_icon_name(self->verdict_icon, icon);
  gtk_widget_set_css_classes(self->verdict, (const char *[]){"verdict", style, NULL});
  ech_show_text(self->verdict_text, text);
}

static const char *travel_trouble(EchResultsPanel *self) {
  return ech_cost_updater_get_trouble(ech_cost_updater_get(self->session));
}

static void show_verdict(EchResultsPanel *self) {
  const EchPlan *plan = ech_project_get_plan(self->summarised);
  gboolean solving = ech_session_is_solving(self->session);
  gtk_widget_set_visible(self->verdict, plan != NULL);
  if (!plan)
    return;
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  g_autofree char *proof = ech_describe_proof(plan);
  if (travel_trouble(self))
    set_verdict(self, "dialog-warning-symbolic", "error", _("Do not rely on these figures"));
  else if (outcome->by_hand)
    set_verdict(self, "document-edit-symbolic", "accent",
                self->summary->difference ? self->summary->difference : _("Made by hand"));
  else if (ech_project_is_stale(self->summarised) && !solving &&
           ech_session_get_error(self->session))
    set_verdict(self, "dialog-warning-symbolic", "warning",
                _("This is the plan for the earlier rules"));
  else if (ech_project_is_stale(self->summarised))
    set_verdict(self, "view-refresh-symbolic", solving ? "accent" : "warning",
                solving ? _("Solving again…") : _("Out of date: solve again"));
  else if (outcome->optimal)
    set_verdict(self, "object-select-symbolic", "success", proof);
  else
    set_verdict(self, "dialog-information-symbolic", "accent", proof);
}

/* The solver names a limit by its flag too, as in "(zone-floor)", which means nothing here. */
static char *without_flags(const char *message) {
  GString *text = g_string_new(message);
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    g_autofree char *flag = g_strdup_printf(" (%s)", ech_rule_get(id)->key);
    g_string_replace(text, flag, "", 0);
  }
  return g_string_free(text, FALSE);
}

/* Returns whether there is any. */
static gboolean show_warning(EchResultsPanel *self) {
  const GError *failure = ech_session_get_error(self->session);
  const char *warning = travel_trouble(self);
  gboolean is_infeasible = FALSE;
  if (!warning && failure && !ech_session_is_previewing(self->session)) {
    warning = failure->message;
    is_infeasible = g_error_matches(failure, ECH_ERROR, ECH_ERROR_INFEASIBLE);
  } else if (!warning) {
    warning = self->summary->warning;
    is_infeasible = self->summary->is_infeasible;
  }
  gboolean limits_clash =
      is_infeasible && ech_problem_has_limits(ech_session_get_problem(self->session));
  g_autofree char *text = warning ? without_flags(warning) : NULL;
  ech_show_text(self->warning, text);
  gtk_widget_set_visible(GTK_WIDGET(self->warning_title), limits_clash);
  gtk_widget_set_visible(GTK_WIDGET(self->warning_advice), limits_clash);
  gtk_widget_set_visible(self->warning_card, warning != NULL);
  return warning != NULL;
}

static void show_floor_offer(EchResultsPanel *self) {
  const EchProblem *problem = ech_project_get_problem(self->summarised);
  ech_show_text(self->bare_zones, self->summary->bare_zones);
  ech_show_controls(self->floor_card, self->summary->bare_zones != NULL);
  gtk_widget_set_tooltip_text(
      self->add_floor,
      ech_rule_applies(problem, ECH_RULE_ZONE_FLOOR)
          ? _("Cover a share of every zone")
          : _("Keeps about this reach, and covers the most people with a share of every zone"));
}

static void on_add_floor(EchResultsPanel *self) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  const EchPlan *plan = ech_session_get_plan(self->session);
  if (!plan || !ech_problem_has_reach(problem))
    return;
  ech_edit_cover_every_zone(problem, plan, ech_settings_use_miles());
  ech_session_commit_problem(self->session, problem, _("Add a limit"));
}

static const char *choose_prompt(EchSession *session) {
  double done;
  const char *activity = ech_cost_updater_get_activity(ech_cost_updater_get(session), &done);
  if (activity)
    return activity;
  if (ech_session_is_solving(session))
    return _("Looking for the best plan…");
  return ech_session_asks_purpose(session) ? _("First say what you are planning.")
                                           : _("Set the rules, then press Solve.");
}

static void show_state(EchResultsPanel *self) {
  if (!self->summary)
    return;
  gboolean warns = show_warning(self);
  gtk_widget_set_visible(self->invitation, !self->summary->headline && !warns);
  ech_show_text(self->prompt, choose_prompt(self->session));
  show_verdict(self);
}

static void show_summary(EchResultsPanel *self) {
  const EchSummary *summary = self->summary;
  ech_show_text(self->headline, summary->headline);
  ech_show_text(self->caption, summary->caption);
  show_figures(self, summary->figures);
  show_floor_offer(self);
  ech_show_text(self->list_title, summary->list_title);
  ech_show_text(self->list_unit, summary->list_unit);
  gtk_widget_set_visible(self->list_heading, summary->listed->len > 0);
  gtk_widget_set_visible(GTK_WIDGET(self->list), summary->listed->len > 0);
  ech_result_list_show(self->list, summary);
  show_state(self);
}

static void summarise(gpointer data, GError **error) {
  Summarising *work = data;
  g_autoptr(EchProject) shown =
      ech_project_with_whole_trips(work->project, work->roads, work->cancellable);
  work->summary = ech_summary_new(shown, work->miles);
}

static void free_summarising(gpointer data) {
  g_autofree Summarising *work = data;
  g_clear_pointer(&work->project, ech_project_unref);
  g_clear_pointer(&work->summary, ech_summary_free);
  g_clear_pointer(&work->roads, ech_roads_unref);
  g_clear_object(&work->cancellable);
}

static void on_trips_searched(gpointer owner, gpointer data, const GError *error) {
  EchResultsPanel *self = owner;
  Summarising *work = data;
  /* Only the project itself knows the solver's plan. */
  g_free(work->summary->difference);
  work->summary->difference = g_steal_pointer(&self->summary->difference);
  ech_summary_free(self->summary);
  self->summary = g_steal_pointer(&work->summary);
  show_summary(self);
}

static void stop_trip_search(EchResultsPanel *self) {
  g_cancellable_cancel(self->trip_search);
  g_clear_object(&self->trip_search);
}

/* Road costs end near the radii. Once the plan is at rest, its longer trips are searched too. */
static void search_trips(EchResultsPanel *self) {
  static const EchBackgroundWork work = {summarise, on_trips_searched, free_summarising};
  EchRoads *roads = ech_session_get_roads(self->session);
  if (self->trip_search || !roads || self->summarised != ech_session_get_project(self->session) ||
      !ech_project_get_plan(self->summarised) || ech_session_is_solving(self->session) ||
      ech_session_is_previewing(self->session) ||
      isinf(ech_problem_get_horizon(ech_project_get_problem(self->summarised))))
    return;
  self->trip_search = g_cancellable_new();
  Summarising *summarising = g_new(Summarising, 1);
  *summarising =
      (Summarising){ech_project_ref(self->summarised), self->summary->miles,
                    .roads = ech_roads_ref(roads), .cancellable = g_object_ref(self->trip_search)};
  ech_background_run(&work, self, self->trip_search, summarising);
}

static void update(EchResultsPanel *self);

static void on_summarised(gpointer owner, gpointer data, const GError *error) {
  EchResultsPanel *self = owner;
  Summarising *work = data;
  g_clear_pointer(&self->summarised, ech_project_unref);
  g_clear_pointer(&self->summary, ech_summary_free);
  self->summarised = g_steal_pointer(&work->project);
  self->summary = g_steal_pointer(&work->summary);
  self->is_summarising = FALSE;
  stop_trip_search(self);
  show_summary(self);
  update(self);
  search_trips(self);
}

/* One summary at a time: those that a drag outruns are never made. */
static void update(EchResultsPanel *self) {
  static const EchBackgroundWork work = {summarise, on_summarised, free_summarising};
  const EchProject *project = ech_session_get_project(self->session);
  gboolean is_current =
      project == self->summarised && self->summary->miles == ech_settings_use_miles();
  if (self->is_summarising || is_current || ech_session_is_blank(self->session))
    return;
  Summarising *summarising = g_new0(Summarising, 1);
  summarising->project = ech_project_ref(project);
  summarising->miles = ech_settings_use_miles();
  self->is_summarising = TRUE;
  ech_background_run(&work, self, NULL, summarising);
}

GtkWidget *ech_results_panel_new(EchSession *session) {
  EchResultsPanel *self = g_object_new(ECH_TYPE_RESULTS_PANEL, NULL);
  self->session = g_object_ref(session);
  self->list = ech_result_list_new(session);
  gtk_box_insert_child_after(self->top, ech_notes_card_new(session), GTK_WIDGET(self->figures));

  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
  ech_follow(session, "changed", update, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, update, self);
  ech_follow(session, "solving-changed", search_trips, self);
  ech_follow(session, "roads-changed", search_trips, self);
  ech_follow(session, "changed", show_state, self);
  ech_follow(session, "solving-changed", show_state, self);
  ech_follow(ech_cost_updater_get(session), "changed", show_state, self);
  return GTK_WIDGET(self);
}

static void ech_results_panel_finalize(GObject *object) {
  EchResultsPanel *self = ECH_RESULTS_PANEL(object);
  g_object_unref(self->session);
  g_object_unref(self->last_column);
  stop_trip_search(self);
  g_clear_pointer(&self->summarised, ech_project_unref);
  g_clear_pointer(&self->summary, ech_summary_free);
  G_OBJECT_CLASS(ech_results_panel_parent_class)->finalize(object);
}

static void ech_results_panel_class_init(EchResultsPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_results_panel_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "results-panel.ui");
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, top);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, invitation);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, warning_card);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, verdict);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, list_heading);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, verdict_icon);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, warning_title);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, warning);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, warning_advice);

  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, headline);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, caption);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, verdict_text);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, list_title);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, list_unit);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, prompt);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, figures);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, floor_card);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, bare_zones);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, add_floor);
  gtk_widget_class_bind_template_callback(widget_class, on_add_floor);
}

static void ech_results_panel_init(EchResultsPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->last_column = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
}
