#include "app/rules/limit-row.h"

#include "app/resources.h"
#include "app/settings.h"
#include "app/widgets/fields.h"
#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"
#include "edit/limits.h"

#include <glib/gi18n-lib.h>

#define MOST_CLOSURES 1e6

struct _EchLimitRow {
  GtkListBoxRow parent_instance;
  EchSession *session;
  EchRuleId limit;
  GtkWidget *first_field, *unit;

  GtkWidget *level_labels[2], *move_lines[2]; /* of closures */
  GtkBox *head, *lines;
  GtkLabel *title, *price;
  GtkWidget *remove;
};

G_DEFINE_FINAL_TYPE(EchLimitRow, ech_limit_row, GTK_TYPE_LIST_BOX_ROW)

static void on_remove(EchLimitRow *self) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(self->session));
  ech_edit_remove_limit(problem, ech_session_get_plan(self->session), self->limit);
  GtkWidget *group = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_BOX);
  ech_session_commit_problem(self->session, problem, _("Remove a limit"));
  gtk_widget_child_focus(group, GTK_DIR_TAB_FORWARD);
}

static GtkWidget *new_field(EchLimitRow *self, EchRuleId id, guint level) {
  const EchRule *rule = ech_rule_get(id);
  g_autofree char *name =
      level ? g_strdup_printf(_("%s, level %u"), _(rule->title), level) : g_strdup(_(rule->title));
  g_autofree char *key = level ? g_strdup_printf("%s-%u", rule->key, level) : g_strdup(rule->key);
  GtkWidget *field = ech_rule_field_new(self->session, id, level, name, NULL);
  gtk_widget_set_name(field, key);
  self->first_field = self->first_field ? self->first_field : field;
  return field;
}

static GtkWidget *dim(GtkWidget *label) {
  gtk_widget_add_css_class(label, "dim-label");
  return label;
}

static void add_levels(EchLimitRow *self, EchRuleId id) {
  for (guint level = 1; level <= 2; level++) {
    GtkWidget *line = ech_field_line_new(dim(ech_level_label_new(self->session, level)),
                                         new_field(self, id, level));
    gtk_box_append(self->lines, ech_show_with_level(line, self->session, level));
  }
}

/* The rules count a move as a closure and a new facility. A planner counts the two apart. */

static double get_closed(const EchProject *project, guint level) {
  return ech_count_closures(ech_project_get_problem(project), level).closed;
}

static double get_moved(const EchProject *project, guint level) {
  return ech_count_closures(ech_project_get_problem(project), level).moved;
}

static void set_closures(EchProject *project, guint level, double closed, double moved) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_edit_set_closures(problem, level, (EchClosureCounts){(guint)closed, (guint)moved});
  ech_project_set_problem(project, problem);
}

static void set_closed(EchProject *project, guint level, double count) {
  set_closures(project, level, count, get_moved(project, level));
}

static void set_moved(EchProject *project, guint level, double count) {
  set_closures(project, level, get_closed(project, level), count);
}

static GtkWidget *new_closure_line(EchLimitRow *self, const EchBinding *binding, guint level,
                                   const char *key, const char *title) {
  g_autofree char *name = g_strdup_printf(_("%s, level %u"), title, level);
  g_autofree char *id = g_strdup_printf("%s-%u", key, level);
  GtkWidget *field = ech_number_field_new(self->session, binding, level, name,
                                          (EchRange){0, MOST_CLOSURES, 1, TRUE});
  gtk_widget_set_name(field, id);
  self->first_field = self->first_field ? self->first_field : field;
  return ech_field_line_new(dim(ech_field_label_new(title)), field);
}

/* Under a budget the solver decides how many are built, and so how many move. */
static void show_closures(EchLimitRow *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  for (guint i = 0; i < G_N_ELEMENTS(self->move_lines); i++) {
    gtk_widget_set_visible(self->level_labels[i], ech_problem_get_n_levels(problem) > 1);
    ech_show_controls(self->move_lines[i], !ech_rule_is_in_force(problem, ECH_RULE_BUDGET));
  }
}

static void add_closures(EchLimitRow *self) {
  static const EchBinding closed = {N_("Change a rule"), get_closed, set_closed};
  static const EchBinding moved = {N_("Change a rule"), get_moved, set_moved};
  for (guint level = 1; level <= 2; level++) {
    GtkBox *lines = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
    self->level_labels[level - 1] = ech_level_label_new(self->session, level);
    gtk_box_append(lines, self->level_labels[level - 1]);
    gtk_box_append(lines, new_closure_line(self, &closed, level, "close", _("Close for good")));
    self->move_lines[level - 1] =
        new_closure_line(self, &moved, level, "move", _("Move elsewhere"));
    gtk_box_append(lines, self->move_lines[level - 1]);
    gtk_box_append(self->lines, ech_show_with_level(GTK_WIDGET(lines), self->session, level));
  }
  show_closures(self);
  ech_follow(self->session, "changed", show_closures, self);
}

static void show_unit(EchLimitRow *self) {
  gboolean on_globe =
      ech_problem_get_space(ech_session_get_problem(self->session)) == ECH_SPACE_GLOBE;
  gtk_label_set_text(GTK_LABEL(self->unit), ech_settings_use_miles() ? _("mi") : _("km"));
  gtk_widget_set_visible(self->unit, on_globe);
}

static void add_detail(EchLimitRow *self, EchRuleId id) {
  const EchRule *rule = ech_rule_get(id);
  GtkWidget *title = dim(ech_field_label_new(_(rule->title)));
  if (rule->flags & ECH_RULE_BY_LEVEL) {
    gtk_box_append(self->lines, title);
    add_levels(self, id);
    return;
  }
  GtkWidget *line = ech_field_line_new(title, new_field(self, id, 0));
  gtk_box_append(self->lines, line);
  if (rule->quantity == ECH_QUANTITY_STRAIGHT) {
    self->unit = dim(gtk_label_new(NULL));
    gtk_box_append(GTK_BOX(line), self->unit);
    show_unit(self);
    ech_follow(self->session, "changed", show_unit, self);
    ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, show_unit, self);
  }
}

EchLimitRow *ech_limit_row_new(EchSession *session, EchRuleId limit) {
  EchLimitRow *self = g_object_new(ECH_TYPE_LIMIT_ROW, NULL);
  const EchRule *rule = ech_rule_get(limit);
  self->session = g_object_ref(session);
  self->limit = limit;
  g_autofree char *title = ech_rule_dup_title(limit);
  g_autofree char *removal = g_strdup_printf(_("Remove “%s”"), _(rule->title));
  gtk_label_set_text(self->title, title);
  gtk_widget_set_tooltip_text(self->remove, removal);
  ech_set_accessible_name(self->remove, removal);
  if (limit == ECH_RULE_CLOSE)
    add_closures(self);
  else if (rule->flags & ECH_RULE_BY_LEVEL)
    add_levels(self, limit);
  else
    gtk_box_insert_child_after(self->head, new_field(self, limit, 0), GTK_WIDGET(self->title));
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_rule_get(id)->part_of == limit)
      add_detail(self, id);
  gtk_widget_set_visible(GTK_WIDGET(self->lines),
                         gtk_widget_get_first_child(GTK_WIDGET(self->lines)) != NULL);
  ech_spell_out_when_cut(GTK_WIDGET(self->title));
  return self;
}

void ech_limit_row_focus_value(EchLimitRow *self) { gtk_widget_grab_focus(self->first_field); }

void ech_limit_row_set_price(EchLimitRow *self, const char *price) {
  ech_show_text(self->price, price);
}

static void ech_limit_row_finalize(GObject *object) {
  g_object_unref(ECH_LIMIT_ROW(object)->session);
  G_OBJECT_CLASS(ech_limit_row_parent_class)->finalize(object);
}

static void ech_limit_row_class_init(EchLimitRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_limit_row_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "limit-row.ui");
  gtk_widget_class_bind_template_child(widget_class, EchLimitRow, head);
  gtk_widget_class_bind_template_child(widget_class, EchLimitRow, lines);
  gtk_widget_class_bind_template_child(widget_class, EchLimitRow, title);
  gtk_widget_class_bind_template_child(widget_class, EchLimitRow, price);
  gtk_widget_class_bind_template_child(widget_class, EchLimitRow, remove);
  gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void ech_limit_row_init(EchLimitRow *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
