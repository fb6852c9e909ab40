#include "app/window/window.h"

#include "app/recent.h"
#include "app/resources.h"
#include "app/settings.h"
#include "app/widgets/menus.h"
#include "model/kinds/kinds.h"

#include <glib/gi18n-lib.h>

#define OFFER_SECONDS 15

struct _EchWindow {
  AdwApplicationWindow parent_instance;
  EchSession *session;

  guint n_working;
  AdwToast *toast;

  AdwWindowTitle *title;
  AdwToastOverlay *toasts;
  GtkStack *screens, *views;
  AdwViewStack *pages;
  AdwBin *welcome, *tables;
  GtkRevealer *rules, *results;
  GtkWidget *undo, *redo, *solve, *stop, *spinner, *map_toggles;
  GtkWidget *start_tools, *end_tools, *rules_toggle, *results_toggle;
  GtkWidget *open, *export, *primary;
};

G_DEFINE_FINAL_TYPE(EchWindow, ech_window, ADW_TYPE_APPLICATION_WINDOW)

EchWindow *ech_window_new(GtkApplication *application) {
  return g_object_new(ECH_TYPE_WINDOW, "application", application, NULL);
}

EchSession *ech_window_get_session(EchWindow *self) { return self->session; }

char *ech_window_dup_project_name(EchWindow *self) {
  const char *title = ech_project_get_title(ech_session_get_project(self->session));
  const char *path = ech_session_get_path(self->session);
  if (*title)
    return g_strdup(title);
  return path ? ech_dup_file_title(path) : g_strdup(_("Untitled"));
}

EchPoint ech_window_get_map_size(EchWindow *self) {
  GtkWidget *views = GTK_WIDGET(self->views);
  return (EchPoint){gtk_widget_get_width(views), gtk_widget_get_height(views)};
}

void ech_window_show_error(EchWindow *self, const char *heading, const char *message) {
  g_autofree char *body = g_utf8_make_valid(message, -1);
  GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), heading, body);
  adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
  adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
  gtk_window_present(GTK_WINDOW(dialog));
}

/* A toast's own title is markup and is cut to one line, so the text gets a label. */
static AdwToast *new_toast(const char *message) {
  g_autofree char *text = g_utf8_make_valid(message, -1);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, "max-width-chars", 70, "xalign", 0.0F,
                                  "margin-top", 4, "margin-bottom", 4, NULL);
  AdwToast *toast = adw_toast_new("");
  adw_toast_set_custom_title(toast, label);
  adw_toast_set_timeout(toast, 3 + g_utf8_strlen(text, -1) / 20);
  return toast;
}

static void show_toast(EchWindow *self, AdwToast *toast) {
  if (self->toast)
    adw_toast_dismiss(self->toast);
  g_set_weak_pointer(&self->toast, toast);
  adw_toast_overlay_add_toast(self->toasts, toast);
}

static void show_notice(EchWindow *self, const char *message) {
  show_toast(self, new_toast(message));
}

void ech_window_offer_file(EchWindow *self, const char *message, const char *path) {
  AdwToast *toast = new_toast(message);
  adw_toast_set_button_label(toast, _("_Open"));
  adw_toast_set_action_target_value(toast, g_variant_new_bytestring(path));
  adw_toast_set_action_name(toast, "win.show-file");
  adw_toast_set_timeout(toast, OFFER_SECONDS);
  show_toast(self, toast);
}

static void update_activity(EchWindow *self) {
  gboolean solving = ech_session_is_solving(self->session);
  GtkWidget *button = solving ? self->stop : self->solve;
  gtk_stack_set_visible_child(GTK_STACK(gtk_widget_get_parent(button)), button);
  gtk_spinner_set_spinning(GTK_SPINNER(self->spinner), solving || self->n_working > 0);
}

void ech_window_begin_work(EchWindow *self) {
  self->n_working++;
  update_activity(self);
}

void ech_window_end_work(EchWindow *self) {
  self->n_working--;
  update_activity(self);
}

static void update_title(EchWindow *self) {
  gboolean blank = ech_session_is_blank(self->session);
  const char *path = ech_session_get_path(self->session);
  g_autofree char *name = blank ? g_strdup("Echelon") : ech_window_dup_project_name(self);
  g_autofree char *title = ech_session_is_modified(self->session)
                               ? g_strdup_printf(_("%s — edited"), name)
                               : g_strdup(name);
  g_autofree char *file = path ? g_filename_display_basename(path) : g_strdup("");
  if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(self))) != 0)
    gtk_window_set_title(GTK_WINDOW(self), title);
  adw_window_title_set_title(self->title, title);
  adw_window_title_set_subtitle(self->title, file);
}

static void update_history_tips(EchWindow *self) {
  const char *undo = ech_session_get_undo_label(self->session);
  const char *redo = ech_session_get_redo_label(self->session);
  g_autofree char *undo_tip = undo ? g_strdup_printf(_("Undo: %s"), undo) : g_strdup(_("Undo"));
  g_autofree char *redo_tip = redo ? g_strdup_printf(_("Redo: %s"), redo) : g_strdup(_("Redo"));
  gtk_widget_set_tooltip_text(self->undo, undo_tip);
  gtk_widget_set_tooltip_text(self->redo, redo_tip);
}

static void update_layout(EchWindow *self) {
  gboolean blank = ech_session_is_blank(self->session);
  gboolean has_places = ech_problem_has_places(ech_session_get_problem(self->session));
  gboolean tables_wanted = g_settings_get_boolean(ech_settings(), ECH_SETTING_SHOW_TABLES);
  gtk_stack_set_visible_child_name(self->screens, blank ? "welcome" : "project");
  gtk_stack_set_visible_child_name(self->views, has_places ? "map" : "week");
  gboolean on_plan = g_strcmp0(adw_view_stack_get_visible_child_name(self->pages), "plan") == 0;
  gtk_widget_set_visible(self->map_toggles, has_places && on_plan);
  gtk_widget_set_visible(GTK_WIDGET(self->tables), has_places && tables_wanted);
  GtkWidget *tools[] = {self->start_tools, self->end_tools, self->rules_toggle,
                        self->results_toggle};
  for (guint i = 0; i < G_N_ELEMENTS(tools); i++)
    gtk_widget_set_visible(tools[i], !blank);
}

static void on_project_changed(EchWindow *self) {
  update_title(self);
  update_history_tips(self);
  update_layout(self);
}

static void on_project_replaced(EchWindow *self) {
  adw_view_stack_set_visible_child_name(self->pages, "plan");
  gtk_widget_child_focus(GTK_WIDGET(self->views), GTK_DIR_TAB_FORWARD);
}

static gboolean on_drop(EchWindow *self, const GValue *value) {
  g_signal_emit_by_name(self, "files-dropped", g_value_get_boxed(value));
  return TRUE;
}

static void accept_dropped_files(EchWindow *self) {
  GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self->screens), GTK_EVENT_CONTROLLER(target));
}

static void restore_size(GtkWindow *window) {
  GSettings *settings = ech_settings();
  gtk_window_set_default_size(window, g_settings_get_int(settings, ECH_SETTING_WINDOW_WIDTH),
                              g_settings_get_int(settings, ECH_SETTING_WINDOW_HEIGHT));
  if (g_settings_get_boolean(settings, ECH_SETTING_WINDOW_MAXIMIZED))
    gtk_window_maximize(window);
}

static void remember_size(GtkWindow *window) {
  int width = 0, height = 0;
  gtk_window_get_default_size(window, &width, &height);
  g_settings_set_int(ech_settings(), ECH_SETTING_WINDOW_WIDTH, width);
  g_settings_set_int(ech_settings(), ECH_SETTING_WINDOW_HEIGHT, height);
  g_settings_set_boolean(ech_settings(), ECH_SETTING_WINDOW_MAXIMIZED,
                         gtk_window_is_maximized(window));
}

/* The window has closed, whoever may still hold a reference to it. */
static void ech_window_unrealize(GtkWidget *widget) {
  EchWindow *self = ECH_WINDOW(widget);
  remember_size(GTK_WINDOW(self));
  g_signal_handlers_disconnect_by_data(self->session, self);
  g_signal_handlers_disconnect_by_data(self->pages, self);

  ech_session_close(self->session);
  GTK_WIDGET_CLASS(ech_window_parent_class)->unrealize(widget);
}

static void ech_window_dispose(GObject *object) {
  EchWindow *self = ECH_WINDOW(object);
  g_clear_weak_pointer(&self->toast);
  G_OBJECT_CLASS(ech_window_parent_class)->dispose(object);
}

static void ech_window_finalize(GObject *object) {

  g_object_unref(ECH_WINDOW(object)->session);
  G_OBJECT_CLASS(ech_window_parent_class)->finalize(object);
}

static void ech_window_class_init(EchWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = ech_window_dispose;
  G_OBJECT_CLASS(klass)->finalize = ech_window_finalize;
  widget_class->unrealize = ech_window_unrealize;
  g_signal_new("files-dropped", ECH_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "window.ui");
  gtk_widget_class_bind_template_child(widget_class, EchWindow, title);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, screens);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, views);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, welcome);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, tables);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, rules);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, results);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, undo);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, redo);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, solve);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, stop);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, spinner);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, map_toggles);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, start_tools);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, end_tools);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, rules_toggle);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, results_toggle);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, open);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, export);
  gtk_widget_class_bind_template_child(widget_class, EchWindow, primary);
}

static void add_menus(EchWindow *self) {
  g_object_set(self->open, "menu-model", ech_menus_get("open_menu"), NULL);
  g_object_set(self->export, "menu-model", ech_menus_get("export_menu"), NULL);
  g_object_set(self->primary, "menu-model", ech_menus_get("main_menu"), NULL);
  /* libadwaita 1.2 leaves the arrow of a split button without a name. */
  gtk_accessible_update_property(
      GTK_ACCESSIBLE(gtk_widget_get_last_child(self->open)), GTK_ACCESSIBLE_PROPERTY_LABEL,
      adw_split_button_get_dropdown_tooltip(ADW_SPLIT_BUTTON(self->open)), -1);
}

void ech_window_set_parts(EchWindow *self, const EchWindowParts *parts) {
  adw_bin_set_child(self->welcome, parts->welcome);
  gtk_stack_add_named(self->views, parts->map, "map");
  gtk_stack_add_named(self->views, parts->week, "week");
  adw_view_stack_add_titled_with_icon(self->pages, parts->answers, "answers", _("Answers"),
                                      "dialog-question-symbolic");
  adw_bin_set_child(self->tables, parts->tables);
  gtk_revealer_set_child(self->rules, parts->rules);
  gtk_revealer_set_child(self->results, parts->results);
  g_settings_bind(ech_settings(), ECH_SETTING_SHOW_RULES, self->rules, "reveal-child",
                  G_SETTINGS_BIND_GET);
  g_settings_bind(ech_settings(), ECH_SETTING_SHOW_RESULTS, self->results, "reveal-child",
                  G_SETTINGS_BIND_GET);
  add_menus(self);
  on_project_changed(self);

  ech_follow(self->session, "changed", on_project_changed, self);
  ech_follow(self->session, "replaced", on_project_replaced, self);
  ech_follow(self->pages, "notify::visible-child", update_layout, self);
  ech_follow(self->session, "saved", update_title, self);
  ech_follow(self->session, "solving-changed", update_activity, self);
  ech_follow(self->session, "notice", show_notice, self);
  ech_follow(ech_settings(), "changed::" ECH_SETTING_SHOW_TABLES, update_layout, self);
}

static void ech_window_init(EchWindow *self) {
  self->session = ech_session_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  accept_dropped_files(self);
  restore_size(GTK_WINDOW(self));
}
