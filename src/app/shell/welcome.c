#include "app/shell/welcome.h"

#include "app/panels/kinds.h"
#include "app/recent.h"
#include "app/resources.h"
#include "app/session/session.h"
#include "app/settings.h"

#include <echelon/samples.h>
#include <glib/gi18n-lib.h>

#define MAX_RECENT_ROWS 5

struct _EchWelcome {
  AdwBin parent_instance;
  GtkListBox *samples, *recent;
  GtkWidget *recent_group;
};

G_DEFINE_FINAL_TYPE(EchWelcome, ech_welcome, ADW_TYPE_BIN)

GtkWidget *ech_welcome_new(void) { return g_object_new(ECH_TYPE_WELCOME, NULL); }

static void add_row(GtkListBox *list, const char *icon, const char *title, const char *subtitle,
                    const char *action, GVariant *target) {
  g_autofree char *title_markup = g_markup_escape_text(title, -1);
  g_autofree char *subtitle_markup = g_markup_escape_text(subtitle, -1);
  AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle",
                                   subtitle_markup, "icon-name", icon, "activatable", TRUE, NULL);
  gtk_actionable_set_action_target_value(GTK_ACTIONABLE(row), target);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(row), action);
  gtk_list_box_append(list, GTK_WIDGET(row));
}

static void list_recent(EchWelcome *self) {
  for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(self->recent, 0));)
    gtk_list_box_remove(self->recent, GTK_WIDGET(row));
  g_auto(GStrv) paths = ech_recent_dup_paths();
  for (guint i = 0; paths[i] && i < MAX_RECENT_ROWS; i++) {
    g_autofree char *title = ech_dup_file_title(paths[i]);
    g_autofree char *folder = ech_dup_folder_label(paths[i]);
    add_row(self->recent, "document-open-recent-symbolic", title, folder, "win.open-path",
            g_variant_new_bytestring(paths[i]));
  }
  gtk_widget_set_visible(self->recent_group, paths[0] != NULL);
}

static void ech_welcome_class_init(EchWelcomeClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "welcome.ui");
  gtk_widget_class_bind_template_child(widget_class, EchWelcome, samples);
  gtk_widget_class_bind_template_child(widget_class, EchWelcome, recent);
  gtk_widget_class_bind_template_child(widget_class, EchWelcome, recent_group);
}

static void ech_welcome_init(EchWelcome *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  guint count = 0;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++)
    add_row(self->samples, ech_kind_get_look(samples[i].kind)->icon, _(samples[i].title),
            _(samples[i].description), "win.open-sample", g_variant_new_string(samples[i].id));
  list_recent(self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_RECENT_FILES, list_recent, self);
}
