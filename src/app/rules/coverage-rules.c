#include "app/rules/coverage-rules.h"

#include "app/answers/trade-off-slider.h"
#include "app/resources.h"
#include "app/rules/limits-group.h"
#include "app/rules/radius-row.h"
#include "app/settings.h"
#include "app/widgets/fields.h"
#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"
#include "edit/limits.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define ECH_TYPE_COVERAGE_GROUP (ech_coverage_group_get_type())
G_DECLARE_FINAL_TYPE(EchCoverageGroup, ech_coverage_group, ECH, COVERAGE_GROUP, GtkBox)

struct _EchCoverageGroup {
  GtkBox parent_instance;
  EchSession *session;
  GtkWidget *setting_rows[ECH_N_RULES]; /* of the rules that belong to some goals */
  GtkWidget *counts_exact[2], *counts_at_most[2];

  GtkBox *counts_line;
  AdwBin *goal, *limits;
  GtkLabel *counts_heading, *reach_heading;
  GtkListBox *settings, *counts, *reach;
  GtkWidget *reach_group;
};

G_DEFINE_FINAL_TYPE(EchCoverageGroup, ech_coverage_group, GTK_TYPE_BOX)

static const struct {
  const char *help, *reach;
} goal_texts[ECH_N_GOALS] = {
    [ECH_GOAL_COVER] = {N_("Cover as many as possible."), N_("Reach")},
    [ECH_GOAL_TRAVEL] = {N_("Make the mean trip shortest."), N_("Who counts as covered")},
    [ECH_GOAL_WORST] = {N_("Find the shortest reach that holds for most people."),
                        N_("Proportions of the reaches")},
    [ECH_GOAL_BACKUP] = {N_("Count people by their chance of a free unit in reach."), N_("Reach")},
};

static double get_goal(const EchProject *project, guint index) {
  return ech_problem_get_rule(ech_project_get_problem(project), ECH_RULE_GOAL, 0);
}

static void set_goal(EchProject *project, guint index, double goal) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_edit_set_goal(problem, (EchGoalId)goal, ech_settings_use_miles());
  ech_project_set_problem(project, problem);
}

static double get_two_levels(const EchProject *project, guint index) {
  return ech_problem_get_coverage(ech_project_get_problem(project))->n_levels == 2;
}

static void set_two_levels(EchProject *project, guint index, double two) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_edit_set_levels(problem, two != 0 ? 2 : 1, ech_settings_use_miles());
  ech_project_set_problem(project, problem);
}

/* A question is too long for one line of the panel in some languages. */
static void set_up_question(GtkListItemFactory *factory, GtkListItem *item) {
  GtkWidget *label =
      g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  ech_spell_out_when_cut(label);
  gtk_list_item_set_child(item, label);
}

static void bind_question(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static GtkWidget *new_goal_field(EchSession *session) {
  static const EchBinding goal = {N_("Change the goal"), get_goal, set_goal};
  const char *questions[ECH_N_GOALS + 1] = {NULL};
  for (EchGoalId id = 0; id < ECH_N_GOALS; id++)
    questions[id] = _(ech_coverage_goals[id].question);
  GtkDropDown *field = GTK_DROP_DOWN(ech_choice_field_new(session, &goal, _("Goal"), questions));
  g_autoptr(GtkListItemFactory) shortening = gtk_signal_list_item_factory_new();
  g_signal_connect(shortening, "setup", G_CALLBACK(set_up_question), NULL);
  g_signal_connect(shortening, "bind", G_CALLBACK(bind_question), NULL);
  gtk_drop_down_set_list_factory(field, gtk_drop_down_get_factory(field));
  gtk_drop_down_set_factory(field, shortening);
  gtk_widget_add_css_class(GTK_WIDGET(field), "question");
  return GTK_WIDGET(field);
}

static void add_settings(EchCoverageGroup *self) {
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    if (!rule->goals || rule->flags & (ECH_RULE_LIMIT | ECH_RULE_BY_LEVEL) || rule->part_of)
      continue;
    g_autofree char *title = ech_rule_dup_title(id);
    GtkWidget *field = ech_rule_field_new(self->session, id, 0, title, NULL);
    gtk_widget_set_name(field, rule->key);
    self->setting_rows[id] = ech_field_row_new(title, field);
    gtk_list_box_append(self->settings, self->setting_rows[id]);
  }
}

/* Under a budget a count is a maximum, which may be left open. */
static void add_count(EchCoverageGroup *self, guint level) {
  EchRuleId rule = level == 1 ? ECH_RULE_P : ECH_RULE_Q;
  const char *name =
      level == 1 ? _("New facilities of level 1 (p)") : _("New facilities of level 2 (q)");
  GtkWidget *exact = ech_rule_field_new(self->session, rule, 0, name, NULL);
  GtkWidget *at_most =
      ech_rule_field_new(self->session, rule, 0, name, C_("how many, in four letters", "Any"));
  gtk_widget_set_name(exact, ech_rule_get(rule)->key);
  gtk_widget_set_name(at_most, ech_rule_get(rule)->key);
  self->counts_exact[level - 1] = exact;
  self->counts_at_most[level - 1] = at_most;
  GtkWidget *line = ech_field_line_new(ech_level_name_new(self->session, level), exact);
  gtk_box_append(GTK_BOX(line), at_most);
  gtk_list_box_append(self->counts,
                      ech_show_with_level(ech_lines_row_new(line, NULL), self->session, level));
}

static void add_two_levels(EchCoverageGroup *self) {
  static const EchBinding levels = {N_("Change the number of levels"), get_two_levels,
                                    set_two_levels};
  GtkWidget *two = ech_switch_field_new(self->session, &levels, 0, _("Two levels"));
  gtk_widget_set_tooltip_text(two,
                              _("Each place needs both a basic and an advanced service in reach"));
  gtk_box_append(self->counts_line, two);
}

static void show_what_applies(EchCoverageGroup *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  if (!ech_problem_has_reach(problem))
    return;
  gboolean has_settings = FALSE, has_budget = ech_rule_is_in_force(problem, ECH_RULE_BUDGET);
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    if (!self->setting_rows[id])
      continue;
    ech_show_controls(self->setting_rows[id], ech_rule_applies(problem, id));
    has_settings |= ech_rule_applies(problem, id);
  }
  ech_show_controls(self->settings, has_settings);
  for (guint i = 0; i < G_N_ELEMENTS(self->counts_exact); i++) {
    ech_show_controls(self->counts_exact[i], !has_budget);
    ech_show_controls(self->counts_at_most[i], has_budget);
  }
  EchGoalId goal = ech_problem_get_goal(problem);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->goal), _(goal_texts[goal].help));
  gtk_label_set_text(self->counts_heading,
                     has_budget ? _("New facilities, at most") : _("New facilities"));
  gtk_label_set_text(self->reach_heading, _(goal_texts[goal].reach));
  ech_show_controls(self->reach_group,
                    goal != ECH_GOAL_WORST || ech_problem_get_n_levels(problem) > 1);
}

void ech_add_coverage_rules(GtkBox *box, EchSession *session) {
  EchCoverageGroup *self = g_object_new(ECH_TYPE_COVERAGE_GROUP, NULL);
  self->session = g_object_ref(session);
  adw_bin_set_child(self->goal, new_goal_field(session));
  add_settings(self);
  gtk_box_insert_child_after(GTK_BOX(self), ech_trade_off_slider_new(session),
                             GTK_WIDGET(self->settings));
  add_count(self, 1);
  add_count(self, 2);
  add_two_levels(self);
  adw_bin_set_child(self->limits, ech_limits_group_new(session));
  for (EchRadiusId radius = 0; radius < ECH_N_RADII; radius++)
    gtk_list_box_append(self->reach, ech_radius_row_new(session, radius));
  show_what_applies(self);
  ech_follow(session, "changed", show_what_applies, self);
  gtk_box_append(box, GTK_WIDGET(self));
}

static void ech_coverage_group_finalize(GObject *object) {
  g_object_unref(ECH_COVERAGE_GROUP(object)->session);
  G_OBJECT_CLASS(ech_coverage_group_parent_class)->finalize(object);
}

static void ech_coverage_group_class_init(EchCoverageGroupClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_coverage_group_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "coverage-rules.ui");
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, goal);

  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, limits);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, counts_line);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, counts_heading);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, reach_heading);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, settings);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, counts);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, reach);
  gtk_widget_class_bind_template_child(widget_class, EchCoverageGroup, reach_group);
}

static void ech_coverage_group_init(EchCoverageGroup *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
