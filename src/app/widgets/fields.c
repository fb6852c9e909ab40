#include "app/widgets/fields.h"

#include "app/settings.h"
#include "app/widgets/widgets.h"
#include "base/format.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>

#define FIELD_KEY "ech-field"

#define PERCENT_STEP 5

typedef struct {
  EchSession *session;
  const EchBinding *rule;
  guint index;
  const char *property; /* of the control, which holds the value */
  EchRange range;
  double shown;
  gboolean refreshing;
} Field;

void ech_entry_on_done(GtkWidget *entry, GCallback take, gpointer data) {
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", take, data);
  gtk_widget_add_controller(entry, focus);
  g_signal_connect_swapped(entry, "activate", take, data);
  /* Ctrl+Z then undoes the project's last step, as everywhere else. */
  gtk_editable_set_enable_undo(GTK_EDITABLE(entry), FALSE);
}

gboolean ech_parse_typed_number(const char *text, double *value, const char **rest) {
  g_autofree char *plain = g_strdelimit(g_strdup(text), ",", '.');
  char *end = NULL;
  *value = g_ascii_strtod(plain, &end);
  *rest = text + (end - plain);
  *rest += strspn(*rest, " ");
  /* "1,500" is a thousand times more in one country than in the next. */
  const char *foreign_mark = strchr(text, *localeconv()->decimal_point == ',' ? '.' : ',');
  gboolean ambiguous =
      foreign_mark && text[0] != '0' && strspn(foreign_mark + 1, "0123456789") == 3;
  return end != plain && isfinite(*value) && !ambiguous;
}

void ech_binding_commit(const EchBinding *rule, guint index, EchSession *session, double value) {
  g_autoptr(EchProject) project = ech_session_edit(session);
  if (rule->get(project, index) == value) {
    ech_session_preview(session, NULL);
    return;
  }
  rule->set(project, index, value);
  ech_session_commit(session, project, _(rule->undo_label));
}

static Field *field_of(gpointer control) { return g_object_get_data(control, FIELD_KEY); }

static void show_value(GtkWidget *control) {
  Field *field = field_of(control);
  double value = field->rule->get(ech_session_get_project(field->session), field->index);
  if (value == field->shown)
    return;
  g_auto(GValue) boxed = G_VALUE_INIT;
  g_value_init(&boxed, GTK_IS_SWITCH(control) ? G_TYPE_INT : G_TYPE_DOUBLE);
  if (GTK_IS_SWITCH(control))
    g_value_set_int(&boxed, value != 0);
  else
    g_value_set_double(&boxed, value);
  field->shown = value;
  field->refreshing = TRUE;
  g_object_set_property(G_OBJECT(control), field->property, &boxed);
  field->refreshing = FALSE;
}

static void take_value(GtkWidget *control) {
  Field *field = field_of(control);
  g_auto(GValue) boxed = G_VALUE_INIT;
  g_value_init(&boxed, GTK_IS_SWITCH(control) ? G_TYPE_INT : G_TYPE_DOUBLE);
  g_object_get_property(G_OBJECT(control), field->property, &boxed);
  double value = GTK_IS_SWITCH(control) ? g_value_get_int(&boxed) : g_value_get_double(&boxed);
  if (!field->refreshing && value != field->shown)
    ech_binding_commit(field->rule, field->index, field->session, value);
}

static void free_field(gpointer data) {
  g_autofree Field *field = data;
  g_object_unref(field->session);
}

static GtkWidget *bind_field(GtkWidget *control, const char *name, const Field *settings) {
  Field *field = g_memdup2(settings, sizeof *settings);
  field->shown = NAN;
  g_object_ref(field->session);
  g_object_set_data_full(G_OBJECT(control), FIELD_KEY, field, free_field);
  gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
  ech_set_accessible_name(control, name);
  show_value(control);
  g_autofree char *signal = g_strconcat("notify::", field->property, NULL);
  g_signal_connect(control, signal, G_CALLBACK(take_value), NULL);
  ech_follow(field->session, "changed", show_value, control);
  return control;
}

/* In a rate, "1,500" could be one and a half, so there it goes without its mark. */
static double least_grouped(const EchRange *range) {
  return range->step > 0 ? INFINITY : range->is_large ? 1000 : 10000;
}

static char *dup_number_text(GtkSpinButton *spin) {
  const EchRange *range = &field_of(spin)->range;
  double value = gtk_spin_button_get_value(spin);
  if (range->min_text && value == range->min)
    return g_strdup(range->min_text);
  return value >= least_grouped(range) && value == floor(value) ? ech_format_number(value, 0)
                                                                : g_strdup_printf("%.12g", value);
}

/* A whole number with thousands marks, as it is shown. */
static gboolean parse_grouped(const char *text, const EchRange *range, double *value) {
  *value = 0;
  for (const char *c = text; *c; c++)
    *value = g_ascii_isdigit(*c) ? *value * 10 + g_ascii_digit_value(*c) : *value;
  g_autofree char *shown = ech_format_number(*value, 0);
  return *value >= least_grouped(range) && g_str_equal(shown, text);
}

static gboolean write_number(GtkSpinButton *spin) {
  g_autofree char *text = dup_number_text(spin);
  if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(spin))))
    gtk_editable_set_text(GTK_EDITABLE(spin), text);
  return TRUE;
}

static gboolean parse_in_range(const char *text, const EchRange *range, double *value) {
  const char *rest = NULL;
  if (range->min_text && (!*text || g_ascii_strcasecmp(text, range->min_text) == 0)) {
    *value = range->min;
    return TRUE;
  }
  gboolean is_number =
      parse_grouped(text, range, value) || (ech_parse_typed_number(text, value, &rest) && !*rest);
  return is_number && *value >= range->min && *value <= range->max &&
         (!range->whole || *value == floor(*value));
}

static int read_number(GtkSpinButton *spin, double *value) {
  const Field *field = field_of(spin);
  const char *text = gtk_editable_get_text(GTK_EDITABLE(spin));
  g_autofree char *untouched = dup_number_text(spin);
  if (!g_str_equal(text, untouched)) {
    if (parse_in_range(text, &field->range, value))
      return TRUE;
    g_autofree char *message =
        g_strdup_printf(field->range.whole ? _("“%s” is not a whole number from %.12g to %.12g.")
                                           : _("“%s” is not a number from %.12g to %.12g."),
                        text, MAX(field->range.min, 0), field->range.max);
    ech_session_notify(field->session, message);
  }
  *value = gtk_spin_button_get_value(spin);
  return TRUE;
}

GtkWidget *ech_number_field_new(EchSession *session, const EchBinding *rule, guint index,
                                const char *name, EchRange range) {
  GtkWidget *spin = gtk_spin_button_new_with_range(range.min, range.max, MAX(range.step, 0.01));
  int width = range.step > 0 ? 4 : 8;
  g_object_set(spin, "numeric", FALSE, "width-chars", width, "max-width-chars", width, "xalign",
               1.0F, "enable-undo", FALSE, NULL);
  for (GtkWidget *part = gtk_widget_get_first_child(spin); part;
       part = gtk_widget_get_next_sibling(part))
    gtk_widget_set_visible(part, range.step > 0 || !GTK_IS_BUTTON(part));
  bind_field(spin, name, &(Field){session, rule, index, "value", range});
  g_signal_connect(spin, "input", G_CALLBACK(read_number), NULL);
  g_signal_connect(spin, "output", G_CALLBACK(write_number), NULL);
  write_number(GTK_SPIN_BUTTON(spin));
  ech_ignore_wheel(spin);
  return spin;
}

GtkWidget *ech_switch_field_new(EchSession *session, const EchBinding *rule, guint index,
                                const char *name) {
  return bind_field(gtk_switch_new(), name, &(Field){session, rule, index, "active"});
}

GtkWidget *ech_choice_field_new(EchSession *session, const EchBinding *rule, const char *name,
                                const char *const *choices) {
  return bind_field(gtk_drop_down_new_from_strings(choices), name,
                    &(Field){session, rule, 0, "selected"});
}

GtkWidget *ech_field_label_new(const char *text) {
  return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "wrap", TRUE, "wrap-mode",
                      PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
}

GtkWidget *ech_field_line_new(GtkWidget *start, GtkWidget *field) {
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_widget_set_hexpand(start, TRUE);
  gtk_box_append(GTK_BOX(line), start);
  gtk_box_append(GTK_BOX(line), field);
  return line;
}

GtkWidget *ech_lines_row_new(GtkWidget *first, GtkWidget *second) {
  GtkWidget *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
  gtk_widget_add_css_class(lines, "field-lines");
  gtk_box_append(GTK_BOX(lines), first);
  if (second)
    gtk_box_append(GTK_BOX(lines), second);
  return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", lines, "activatable", FALSE, "focusable",
                      FALSE, NULL);
}

GtkWidget *ech_field_row_new(const char *title, GtkWidget *field) {
  return ech_lines_row_new(ech_field_line_new(ech_field_label_new(title), field), NULL);
}

/* How many of a rule's own units make one on screen. */
static double get_scale(const EchProblem *problem, EchRuleId rule) {
  return ech_rule_get(rule)->quantity == ECH_QUANTITY_STRAIGHT && ech_settings_use_miles() &&
                 ech_problem_get_space(problem) == ECH_SPACE_GLOBE
             ? ECH_KM_PER_MILE
             : 1;
}

/* A binding's index holds both the rule and the level. */
static double get_rule(const EchProject *project, guint index) {
  const EchProblem *problem = ech_project_get_problem(project);
  EchRuleId rule = index % ECH_N_RULES;
  double value = ech_problem_get_rule(problem, rule, index / ECH_N_RULES),
         scale = get_scale(problem, rule);
  if (isnan(value))
    return ech_rule_get(rule)->min - 1;
  return scale == 1 ? value : round(100 * value / scale) / 100;
}

static void set_rule(EchProject *project, guint index, double value) {
  EchRuleId rule = index % ECH_N_RULES;
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  ech_problem_set_rule(problem, rule, index / ECH_N_RULES,
                       value < ech_rule_get(rule)->min ? NAN : value * get_scale(problem, rule));
  ech_project_set_problem(project, problem);
}

GtkWidget *ech_rule_field_new(EchSession *session, EchRuleId rule, guint level, const char *name,
                              const char *none_text) {
  static const EchBinding binding = {N_("Change a rule"), get_rule, set_rule};
  const EchRule *about = ech_rule_get(rule);
  gboolean whole = about->quantity == ECH_QUANTITY_COUNT;
  double step = about->quantity == ECH_QUANTITY_PERCENT ? PERCENT_STEP : whole;
  gboolean is_large =
      about->quantity == ECH_QUANTITY_AMOUNT && (about->part_of || about->flags & ECH_RULE_LIMIT);
  EchRange range = {about->min - (none_text != NULL), about->max, step, whole, none_text, is_large};
  GtkWidget *field =
      ech_number_field_new(session, &binding, level * ECH_N_RULES + rule, name, range);
  gtk_widget_set_tooltip_text(field, name);
  if (about->quantity == ECH_QUANTITY_STRAIGHT) {
    g_object_set(field, "width-chars", 5, "max-width-chars", 5, NULL);
    ech_follow(ech_settings(), "changed::" ECH_SETTING_MILES, show_value, field);
  } else if (is_large) {
    g_object_set(field, "width-chars", 12, "max-width-chars", 12, NULL);
  }
  return field;
}

char *ech_rule_dup_title(EchRuleId rule) {
  const EchRule *about = ech_rule_get(rule);
  return g_strconcat(_(about->title), about->quantity == ECH_QUANTITY_PERCENT ? "\u00a0(%)" : "",
                     NULL);
}
