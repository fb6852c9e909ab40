#include "app/import/values-group.h"

#include "app/widgets/widgets.h"
#include "edit/edits.h"
#include "model/kinds/kinds.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

typedef struct {
  char *text;
  GtkWidget *row;
  GtkDropDown *level, *status;
} Line;

struct _EchValuesGroup {
  AdwPreferencesGroup parent_instance;
  GArray *lines;
};

G_DEFINE_FINAL_TYPE(EchValuesGroup, ech_values_group, ADW_TYPE_PREFERENCES_GROUP)

static void clear_line(gpointer line) { g_free(((Line *)line)->text); }

static void on_selected(EchValuesGroup *self) { g_signal_emit_by_name(self, "changed"); }

/* Takes the choices. */
static GtkDropDown *add_menu(EchValuesGroup *self, GtkWidget *row, GtkStringList *choices,
                             guint selected, const char *label) {
  GtkWidget *menu = gtk_drop_down_new(G_LIST_MODEL(choices), NULL);
  gtk_widget_set_valign(menu, GTK_ALIGN_CENTER);
  gtk_widget_set_tooltip_text(menu, label);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(menu), selected);
  ech_set_accessible_name(menu, label);
  g_signal_connect_swapped(menu, "notify::selected", G_CALLBACK(on_selected), self);
  adw_action_row_add_suffix(ADW_ACTION_ROW(row), menu);
  return GTK_DROP_DOWN(menu);
}

static GtkStringList *list_statuses(void) {
  GtkStringList *statuses = gtk_string_list_new(NULL);
  for (EchSiteStatus status = ECH_SITE_CANDIDATE; status < ECH_N_SITE_STATUSES; status++)
    gtk_string_list_append(statuses, ech_site_status_get_title(status));
  return statuses;
}

static GtkStringList *list_levels(const EchProblem *problem) {
  GtkStringList *levels = gtk_string_list_new((const char *[]){_("Any level"), NULL});
  guint n_named = ech_problem_get_n_levels(problem);
  guint n_levels = MAX(ech_kind_of(problem)->max_levels, 2);
  for (guint level = 1; level <= n_levels; level++)
    gtk_string_list_take(levels, level <= n_named
                                     ? g_strdup(ech_problem_get_level_name(problem, level))
                                     : g_strdup_printf(_("Level %u"), level));
  return levels;
}

static void add_line(EchValuesGroup *self, const EchImportValue *value, const EchProblem *problem) {
  g_autofree char *number = ech_format_number(value->count, 0);
  g_autofree char *count =
      g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s site", "%s sites", value->count), number);
  g_autofree char *title = g_markup_escape_text(value->text, -1);
  g_autofree char *level_label = g_strdup_printf(_("Level of “%s”"), value->text);
  g_autofree char *status_label = g_strdup_printf(_("Status of “%s”"), value->text);

  Line line = {g_strdup(value->text), g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle",
                                                   count, "title-lines", 2, NULL)};
  line.status = add_menu(self, line.row, list_statuses(), value->status, status_label);
  line.level = add_menu(self, line.row, list_levels(problem), value->level, level_label);
  adw_preferences_group_add(ADW_PREFERENCES_GROUP(self), line.row);
  g_array_append_val(self->lines, line);
}

static gboolean shows_values(EchValuesGroup *self, const EchImportValue *values, guint count) {
  for (guint i = 0; i < count && count == self->lines->len; i++)
    if (!g_str_equal(g_array_index(self->lines, Line, i).text, values[i].text))
      return FALSE;
  return count == self->lines->len;
}

void ech_values_group_show(EchValuesGroup *self, const EchImport *import,
                           const EchProblem *problem) {
  guint count = 0;
  const EchImportValue *values = ech_import_get_values(import, &count);
  gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
  /* Rows that stay keep the keyboard's focus. */
  if (shows_values(self, values, count))
    return;
  for (guint i = 0; i < self->lines->len; i++)
    adw_preferences_group_remove(ADW_PREFERENCES_GROUP(self),
                                 g_array_index(self->lines, Line, i).row);
  g_array_set_size(self->lines, 0);
  for (guint i = 0; i < count; i++)
    add_line(self, &values[i], problem);
}

void ech_values_group_set_status(EchValuesGroup *self, EchSiteStatus status) {
  for (guint i = 0; i < self->lines->len; i++) {
    GtkDropDown *menu = g_array_index(self->lines, Line, i).status;
    g_signal_handlers_block_by_func(menu, on_selected, self);
    if (gtk_drop_down_get_selected(menu) != ECH_SITE_EXCLUDED)
      gtk_drop_down_set_selected(menu, status);
    g_signal_handlers_unblock_by_func(menu, on_selected, self);
  }
}

void ech_values_group_apply(EchValuesGroup *self, EchImportOptions *options) {
  for (guint i = 0; i < self->lines->len; i++) {
    const Line *line = &g_array_index(self->lines, Line, i);
    ech_import_options_map_value(options, line->text, gtk_drop_down_get_selected(line->level),
                                 gtk_drop_down_get_selected(line->status));
  }
}

static void finalize(GObject *object) {
  g_array_unref(ECH_VALUES_GROUP(object)->lines);
  G_OBJECT_CLASS(ech_values_group_parent_class)->finalize(object);
}

static void ech_values_group_class_init(EchValuesGroupClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_signal_new("changed", ECH_TYPE_VALUES_GROUP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ech_values_group_init(EchValuesGroup *self) {
  self->lines = g_array_new(FALSE, FALSE, sizeof(Line));
  g_array_set_clear_func(self->lines, clear_line);
  adw_preferences_group_set_title(ADW_PREFERENCES_GROUP(self), _("Kinds of Site"));
}
