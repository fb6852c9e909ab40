#include "app/panels/results-panel.h"

#include "app/background.h"
#include "app/panels/progress-chart.h"
#include "app/panels/result-list.h"
#include "app/resources.h"
#include "app/roads/cost-updater.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

struct _EchResultsPanel {
  GtkBox parent_instance;
  EchSession *session;
  EchProject *summarised;
  EchSummary *summary; /* NULL until the first is ready */
  gboolean is_summarising;
  EchResultList *list;

  GtkBox *top;
  GtkWidget *invitation, *warning_card, *verdict, *list_heading;
  GtkImage *verdict_icon;
  GtkLabel *warning, *headline, *caption, *verdict_text, *list_title, *list_unit, *prompt;
  GtkGrid *figures;
};

G_DEFINE_FINAL_TYPE(EchResultsPanel, ech_results_panel, GTK_TYPE_BOX)

typedef struct {
  EchProject *project;
  EchSummary *summary;
} Summarising;

static void show_text(GtkLabel *label, const char *text) {
  if (g_strcmp0(gtk_label_get_text(label), text) != 0)
    gtk_label_set_text(label, text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}

static GtkLabel *cell_at(GtkGrid *grid, int column, int row) {
  GtkWidget *cell = gtk_grid_get_child_at(grid, column, row);
  if (!cell) {
    cell = column == 0 ? g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "hexpand", TRUE, "ellipsize",
                                      PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL)
                       : g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, NULL);
    gtk_grid_attach(grid, cell, column, row, 1, 1);
  }
  return GTK_LABEL(cell);
}

static void show_figures(GtkGrid *grid, const GArray *figures) {
  while (gtk_grid_get_child_at(grid, 0, (int)figures->len))
    gtk_grid_remove_row(grid, (int)figures->len);
  for (guint row = 0; row < figures->len; row++) {
    const EchSummaryLine *figure = &g_array_index(figures, EchSummaryLine, row);
    const char *classes[] = {figure->is_heading ? "note" : "numeric", NULL};
    for (int column = 0; column < ECH_SUMMARY_COLUMNS; column++) {
      GtkLabel *cell = cell_at(grid, column, (int)row);
      show_text(cell, figure->cells[column]);
      gtk_widget_set_css_classes(GTK_WIDGET(cell), classes);
    }
  }
  gtk_widget_set_visible(GTK_WIDGET(grid), figures->len > 0);
}

static void set_verdict(EchResultsPanel *self, const char *icon, const char *style,
                        const char *text) {
  gtk_image_set_from_icon_name(self->verdict_icon, icon);
  gtk_widget_set_css_classes(self->verdict, (const char *[]){"verdict", style, NULL});
  show_text(self->verdict_text, text);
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
  else if (ech_project_is_stale(self->summarised))
    set_verdict(self, "view-refresh-symbolic", solving ? "accent" : "warning",
                solving ? _("Solving again…") : _("Out of date: solve again"));
  else if (outcome->optimal)
    set_verdict(self, "object-select-symbolic", "success", proof);
  else
    set_verdict(self, "dialog-information-symbolic", "accent", proof);
}

static void show_state(EchResultsPanel *self) {
  if (!self->summary)
    return;
  const char *warning = travel_trouble(self);
  warning = warning ? warning : self->summary->warning;
  warning = warning ? warning : ech_session_get_failure(self->session);
  show_text(self->warning, warning);
  gtk_widget_set_visible(self->warning_card, warning != NULL);
  gtk_widget_set_visible(self->invitation, !self->summary->headline && !warning);
  show_text(self->prompt, ech_session_is_solving(self->session)
                              ? _("Looking for the best plan…")
                              : _("Set the rules, then press Solve."));
  show_verdict(self);
}

static void show_summary(EchResultsPanel *self) {
  const EchSummary *summary = self->summary;
  show_text(self->headline, summary->headline);
  show_text(self->caption, summary->caption);
  show_figures(self->figures, summary->figures);
  show_text(self->list_title, summary->list_title);
  show_text(self->list_unit, summary->list_unit);
  gtk_widget_set_visible(self->list_heading, summary->listed->len > 0);
  gtk_widget_set_visible(GTK_WIDGET(self->list), summary->listed->len > 0);
  ech_result_list_show(self->list, summary);
  show_state(self);
}

static void summarise(gpointer data, GError **error) {
  Summarising *work = data;
  work->summary = ech_summary_new(work->project);
}

static void free_summarising(gpointer data) {
  g_autofree Summarising *work = data;
  g_clear_pointer(&work->project, ech_project_unref);
  g_clear_pointer(&work->summary, ech_summary_free);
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
  show_summary(self);
  update(self);
}

/* One summary at a time: those that a drag outruns are never made. */
static void update(EchResultsPanel *self) {
  static const EchBackgroundWork work = {summarise, on_summarised, free_summarising};
  const EchProject *project = ech_session_get_project(self->session);
  if (self->is_summarising || project == self->summarised || ech_session_is_blank(self->session))
    return;
  Summarising *summarising = g_new0(Summarising, 1);
  summarising->project = ech_project_ref(project);
  self->is_summarising = TRUE;
  ech_background_run(&work, self, NULL, summarising);
}

GtkWidget *ech_results_panel_new(EchSession *session) {
  EchResultsPanel *self = g_object_new(ECH_TYPE_RESULTS_PANEL, NULL);
  self->session = g_object_ref(session);
  self->list = ech_result_list_new(session);
  gtk_box_append(self->top, ech_progress_chart_new(session));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->list));
  ech_follow(session, "changed", update, self);
  ech_follow(session, "solving-changed", show_state, self);
  ech_follow(ech_cost_updater_get(session), "changed", show_state, self);
  return GTK_WIDGET(self);
}

static void ech_results_panel_finalize(GObject *object) {
  EchResultsPanel *self = ECH_RESULTS_PANEL(object);
  g_object_unref(self->session);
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
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, warning);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, headline);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, caption);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, verdict_text);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, list_title);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, list_unit);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, prompt);
  gtk_widget_class_bind_template_child(widget_class, EchResultsPanel, figures);
}

static void ech_results_panel_init(EchResultsPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
