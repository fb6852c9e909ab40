#include "app/map/place-editor.h"

#include "app/map/commands.h"
#include "app/widgets/forms.h"
#include "edit/edits.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

typedef struct {
  EchSession *session;
  GtkWidget *form;
  EchRole role; /* whose fields are shown */
  char *id;
  GtkWidget *entries[ECH_N_FIELDS];
  GtkWidget *status, *level; /* NULL where they do not apply */
  guint first_level;
} Editor;

static void editor_free(gpointer data) {
  Editor *editor = data;
  g_free(editor->id);
  g_free(editor);
}

static gboolean apply_fields(Editor *editor, EchProblem *problem, guint index) {
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    GtkWidget *entry = editor->entries[field];
    if (!entry)
      continue;
    g_autoptr(GError) error = NULL;
    gtk_widget_remove_css_class(entry, "error");
    if (!ech_edit_set_field(problem, editor->role, index, field,
                            gtk_editable_get_text(GTK_EDITABLE(entry)), &error)) {
      ech_form_show_error(editor->form, error->message);
      gtk_widget_add_css_class(entry, "error");
      gtk_widget_grab_focus(entry);
      return FALSE;
    }
  }
  return TRUE;
}

static void apply_marks(Editor *editor, EchProblem *problem) {
  int found = ech_places_find(ech_problem_get_places(problem, ECH_ROLE_SITES), editor->id);
  guint site = found;
  if (found >= 0 && editor->status)
    ech_edit_set_status(problem, &site, 1, ech_choice_get(editor->status));
  if (found >= 0 && editor->level && ech_choice_get(editor->level) != editor->first_level)
    ech_edit_set_level(problem, &site, 1, ech_choice_get(editor->level));
}

static void apply(Editor *editor) {
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(editor->session));
  int index = ech_places_find(ech_problem_get_places(problem, editor->role), editor->id);
  if (index >= 0 && !apply_fields(editor, problem, index))
    return;
  apply_marks(editor, problem);
  gtk_popover_popdown(GTK_POPOVER(editor->form));
  ech_session_commit_problem(editor->session, problem, _("Edit a place"));
}

static void add_fields(Editor *editor, const EchProblem *problem, guint index) {
  guint count;
  const EchPlaceField *fields = ech_place_fields(&count);
  for (const EchPlaceField *field = fields; field < fields + count; field++) {
    if (!ech_place_field_is_typed(field) || !ech_place_field_applies(field, problem, editor->role))
      continue;
    g_autofree char *text =
        ech_edit_dup_field(ech_problem_get_places(problem, editor->role), index, field->field);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text, "activates-default", TRUE, NULL);
    if (field->field == ECH_FIELD_CAPACITY)
      gtk_entry_set_placeholder_text(GTK_ENTRY(entry), _("As in the rules"));
    editor->entries[field->field] = entry;
    ech_form_add_row(editor->form, ech_place_field_get_title(field, problem), entry);
  }
}

static void add_marks(Editor *editor, const EchProblem *problem, const EchPlace *site) {
  const char *statuses[ECH_N_SITE_STATUSES];
  for (guint status = 0; status < G_N_ELEMENTS(statuses); status++)
    statuses[status] = ech_site_status_get_title(status);
  editor->status = ech_choice_new(statuses, G_N_ELEMENTS(statuses), site->status);
  ech_form_add_row(editor->form, _("Site"), editor->status);
  if (ech_problem_get_n_levels(problem) > 1) {
    editor->level = ech_level_choice_new(problem, _("Any level"), site->level);
    editor->first_level = ech_choice_get(editor->level);
    ech_form_add_row(editor->form, _("Level"), editor->level);
  }
}

GtkWidget *ech_place_editor_new(EchSession *session) {
  guint indices[2];
  if (!ech_get_selected_place(session, indices))
    return NULL;
  const EchProblem *problem = ech_session_get_problem(session);
  EchRole role = indices[ECH_ROLE_DEMAND] != ECH_NO_PLACE ? ECH_ROLE_DEMAND : ECH_ROLE_SITES;
  const EchPlace *place = ech_places_get(ech_problem_get_places(problem, role), indices[role]);
  g_autofree char *heading =
      g_strdup_printf(role == ECH_ROLE_DEMAND ? _("Demand point %s") : _("Site %s"), place->id);

  Editor *editor = g_new(Editor, 1);
  *editor = (Editor){session, ech_form_new(heading), role, g_strdup(place->id)};
  g_object_set_data_full(G_OBJECT(editor->form), "editor", editor, editor_free);
  add_fields(editor, problem, indices[role]);
  if (indices[ECH_ROLE_SITES] != ECH_NO_PLACE)
    add_marks(
        editor, problem,
        ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), indices[ECH_ROLE_SITES]));
  ech_form_finish(editor->form, _("_Apply"), G_CALLBACK(apply), editor);
  gtk_popover_set_position(GTK_POPOVER(editor->form), GTK_POS_RIGHT);
  return editor->form;
}
