#include "app/shell/shortcuts.h"

#include "app/shell/actions.h"
#include "app/shell/dialogs.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const char *keys, *title;
} Shortcut;

static const Shortcut map_moves[] = {
    {"Left Right Up Down", N_("Pan")},
    {"plus minus", N_("Zoom")},
    {"<Control>f", N_("Find a town or site")},
    {"Home", N_("Fit the data")},
    {"f <Shift>f", N_("Next or previous facility")},
    {"s <Shift>s", N_("Next or previous site")},
    {"d <Shift>d", N_("Next or previous demand point")},
    {"space", N_("Select the place at the centre")},
    {"<Shift>space", N_("Add it to the selection")},
    {"<Control>a", N_("Select all in view")},
    {"Escape", N_("Cancel or deselect")},
    {NULL},
};

static const Shortcut map_edits[] = {
    {"a", N_("Add a site at the centre")},
    {"<Shift>a", N_("Add a demand point there")},
    {"o", N_("Open or close a facility")},
    {"<Control>Right", N_("Move the facility to the next site that way")},
    {"<Shift>Right", N_("Nudge the selection that way")},
    {"Return", N_("Edit")},
    {"Delete", N_("Delete")},
    {"<Shift>F10", N_("Show the menu")},
    {NULL},
};

static const Shortcut table_keys[] = {
    {"Return F2", N_("Edit the row")},   {"Insert", N_("Add a row")},
    {"Delete", N_("Delete the rows")},   {"<Control>f", N_("Search")},
    {"<Shift>F10", N_("Show the menu")}, {NULL},
};

static const char *const section_titles[] = {
    [ECH_SECTION_FILES] = N_("Files"),
    [ECH_SECTION_PLANNING] = N_("Planning"),
    [ECH_SECTION_WINDOW] = N_("Window"),
};

/* In GTK 4.8 only GtkBuilder can put this window together, so the tables become its XML. */
static void open_object(GString *xml, const char *class_name, const char *title) {
  g_autofree char *text = g_markup_printf_escaped(
      "<child><object class='%s'><property name='title'>%s</property>", class_name, _(title));
  g_string_append(xml, text);
}

static void close_object(GString *xml) { g_string_append(xml, "</object></child>"); }

static void add_shortcut(GString *xml, const char *keys, const char *title) {
  g_autofree char *text =
      g_markup_printf_escaped("<property name='accelerator'>%s</property>", keys);
  open_object(xml, "GtkShortcutsShortcut", title);
  g_string_append(xml, text);
  close_object(xml);
}

static void add_group(GString *xml, const char *title, const Shortcut *shortcuts) {
  open_object(xml, "GtkShortcutsGroup", title);
  for (const Shortcut *shortcut = shortcuts; shortcut->keys; shortcut++)
    add_shortcut(xml, shortcut->keys, shortcut->title);
  close_object(xml);
}

static void add_actions(GString *xml, EchActionSection section) {
  guint count = 0;
  const EchAction *actions = ech_actions_get(&count);
  open_object(xml, "GtkShortcutsGroup", section_titles[section]);
  for (guint i = 0; i < count; i++)
    if (actions[i].keys && actions[i].section == section)
      add_shortcut(xml, actions[i].keys, actions[i].title);
  close_object(xml);
}

void ech_show_shortcuts(EchWindow *window) {
  g_autoptr(GString) xml = g_string_new("<interface><object class='GtkShortcutsWindow' id='keys'>");
  open_object(xml, "GtkShortcutsSection", N_("Keyboard shortcuts"));
  g_string_append(xml, "<property name='section-name'>shortcuts</property>"
                       "<property name='max-height'>14</property>");
  for (guint section = 0; section < G_N_ELEMENTS(section_titles); section++)
    add_actions(xml, section);
  add_group(xml, N_("Moving on the map"), map_moves);
  add_group(xml, N_("Editing on the map"), map_edits);
  add_group(xml, N_("Tables"), table_keys);
  close_object(xml);
  g_string_append(xml, "</object></interface>");

  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(xml->str, -1);
  ech_present_dialog(window, gtk_builder_get_object(builder, "keys"));
}
