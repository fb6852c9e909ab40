#include "app/shell/actions.h"

#include "app/files/export.h"
#include "app/files/opening.h"
#include "app/files/print.h"
#include "app/files/saving.h"
#include "app/settings.h"
#include "app/shell/dialogs.h"
#include "app/shell/shortcuts.h"

#include <glib/gi18n-lib.h>

static gboolean is_open(EchSession *session) { return !ech_session_is_blank(session); }

static gboolean can_undo(EchSession *session) {
  return ech_session_get_undo_label(session) != NULL;
}

static gboolean can_redo(EchSession *session) {
  return ech_session_get_redo_label(session) != NULL;
}

static gboolean can_solve(EchSession *session) {
  return is_open(session) && !ech_session_is_solving(session);
}

/* A field takes its text when the focus leaves, which a shortcut does not make it do. */
static void finish_typing(EchWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
  if (!GTK_IS_TEXT(focus))
    return;
  g_autoptr(GtkWidget) field = g_object_ref(focus);
  gtk_window_set_focus(GTK_WINDOW(window), NULL);
  if (gtk_widget_get_mapped(field))
    gtk_text_grab_focus_without_selecting(GTK_TEXT(field));
}

static void undo(EchWindow *window) { ech_session_undo(ech_window_get_session(window)); }

static void redo(EchWindow *window) { ech_session_redo(ech_window_get_session(window)); }

static void solve(EchWindow *window) {
  finish_typing(window);
  ech_session_solve(ech_window_get_session(window));
}

static void stop(EchWindow *window) { ech_session_stop(ech_window_get_session(window)); }

static void save(EchWindow *window) {
  finish_typing(window);
  ech_save(window);
}

static void save_as(EchWindow *window) {
  finish_typing(window);
  ech_save_as(window);
}

static void export_report(EchWindow *window) { ech_export(window, ".pdf"); }

static void print(EchWindow *window) {
  finish_typing(window);
  ech_print(window);
}

static void open_window(EchWindow *window) {
  g_application_activate(G_APPLICATION(gtk_window_get_application(GTK_WINDOW(window))));
}

static void close_window(EchWindow *window) {
  finish_typing(window);
  gtk_window_close(GTK_WINDOW(window));
}

static void quit(EchWindow *window) {
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
  g_autolist(GtkWindow) windows = g_list_copy_deep(gtk_application_get_windows(application),
                                                   (GCopyFunc)(GCallback)g_object_ref, NULL);
  for (GList *link = windows; link; link = link->next)
    if (ECH_IS_WINDOW(link->data))
      close_window(link->data);
}

static const EchAction actions[] = {
    {"new", "<Control>n", N_("Start from an empty map"), ECH_SECTION_FILES, ech_open_empty_map},
    {"open", "<Control>o", N_("Open a project or a table"), ECH_SECTION_FILES, ech_open_chosen},
    {"paste", "<Control>v", N_("Paste cells or files"), ECH_SECTION_FILES, ech_open_clipboard},
    {"save", "<Control>s", N_("Save"), ECH_SECTION_FILES, save, is_open},
    {"save-as", "<Control><Shift>s", N_("Save as"), ECH_SECTION_FILES, save_as, is_open},
    {"export-report", "<Control>e", N_("Export a report"), ECH_SECTION_FILES, export_report,
     is_open},
    {"print", "<Control>p", N_("Print the report"), ECH_SECTION_FILES, print, is_open},
    {"rename", .run = ech_show_rename_dialog, .is_enabled = is_open},
    {"open-country", .run = ech_open_chosen_country},
    {"open-path", .run_with = ech_open_path, .argument_type = "ay"},
    {"open-sample", .run_with = ech_open_sample, .argument_type = "s"},
    {"open-table", .run_with = ech_open_chosen_table, .argument_type = "s"},
    {"show-file", .run_with = ech_show_file, .argument_type = "ay"},
    {"export", .is_enabled = is_open, .run_with = ech_export, .argument_type = "s"},
    {ECH_SETTING_DECIMAL_COMMAS},
    {ECH_SETTING_PICTURE_OF_VIEW},

    {"solve", "<Control>Return F5", N_("Solve"), ECH_SECTION_PLANNING, solve, can_solve},
    {"stop", "Escape <Control>period", N_("Stop and keep the best plan"), ECH_SECTION_PLANNING,
     stop, ech_session_is_solving},
    {ECH_SETTING_SOLVE_AS_I_EDIT, "<Control>l", N_("Solve as I edit"), ECH_SECTION_PLANNING},
    {"undo", "<Control>z", N_("Undo"), ECH_SECTION_PLANNING, undo, can_undo},
    {"redo", "<Control><Shift>z <Control>y", N_("Redo"), ECH_SECTION_PLANNING, redo, can_redo},

    {ECH_SETTING_SHOW_RULES, "F9", N_("Show or hide the rules"), ECH_SECTION_WINDOW},
    {ECH_SETTING_SHOW_RESULTS, "<Shift>F9", N_("Show or hide the results"), ECH_SECTION_WINDOW},
    {ECH_SETTING_SHOW_TABLES, "<Control>t", N_("Show or hide the tables"), ECH_SECTION_WINDOW},
    {ECH_SETTING_SHOW_LEGEND},
    {"preferences", "<Control>comma", N_("Preferences"), ECH_SECTION_WINDOW, ech_show_preferences},
    {"shortcuts", "<Control>question", N_("Keyboard shortcuts"), ECH_SECTION_WINDOW,
     ech_show_shortcuts},
    {"about", .run = ech_show_about},
    {"new-window", "<Control><Shift>n", N_("New window"), ECH_SECTION_WINDOW, open_window},
    {"close", "<Control>w", N_("Close the window"), ECH_SECTION_WINDOW, close_window},
    {"quit", "<Control>q", N_("Quit"), ECH_SECTION_WINDOW, quit},
};

const EchAction *ech_actions_get(guint *count) {
  *count = G_N_ELEMENTS(actions);
  return actions;
}

static void update_enabled(EchWindow *window) {
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++) {
    if (!actions[i].is_enabled)
      continue;
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(window), actions[i].name);
    g_simple_action_set_enabled(G_SIMPLE_ACTION(action),
                                actions[i].is_enabled(ech_window_get_session(window)));
  }
}

static void on_activate(GAction *action, GVariant *argument, EchWindow *window) {
  const EchAction *row = actions;
  while (!g_str_equal(row->name, g_action_get_name(action)))
    row++;
  if (row->run)
    row->run(window);
  else if (g_variant_is_of_type(argument, G_VARIANT_TYPE_BYTESTRING))
    row->run_with(window, g_variant_get_bytestring(argument));
  else
    row->run_with(window, g_variant_get_string(argument, NULL));
}

static GAction *new_action(const EchAction *row, EchWindow *window) {
  if (!row->run && !row->run_with)
    return g_settings_create_action(ech_settings(), row->name);
  GSimpleAction *action = g_simple_action_new(row->name, (const GVariantType *)row->argument_type);
  g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
  return G_ACTION(action);
}

static void add_shortcuts(GtkShortcutController *controller, const EchAction *row) {
  g_autofree char *name = g_strconcat("win.", row->name, NULL);
  g_auto(GStrv) keys = g_strsplit(row->keys ? row->keys : "", " ", -1);
  /* A menu shows the one that is added last. */
  for (guint i = g_strv_length(keys); i > 0; i--)
    gtk_shortcut_controller_add_shortcut(
        controller, gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys[i - 1]),
                                     gtk_named_action_new(name)));
}

void ech_actions_install(EchWindow *window) {
  /* Not the application's accelerators: those would take Paste and Escape from the focus. */
  GtkEventController *shortcuts = gtk_shortcut_controller_new();
  gtk_widget_add_controller(GTK_WIDGET(window), shortcuts);
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++) {
    g_autoptr(GAction) action = new_action(&actions[i], window);
    g_action_map_add_action(G_ACTION_MAP(window), action);
    add_shortcuts(GTK_SHORTCUT_CONTROLLER(shortcuts), &actions[i]);
  }
  ech_follow(ech_window_get_session(window), "changed", update_enabled, window);
  ech_follow(ech_window_get_session(window), "solving-changed", update_enabled, window);
  update_enabled(window);
}

void ech_actions_remove(EchWindow *window) {
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_action_map_remove_action(G_ACTION_MAP(window), actions[i].name);
}
