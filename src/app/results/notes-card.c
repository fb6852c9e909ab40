#include "app/results/notes-card.h"

#include "app/resources.h"
#include "app/widgets/widgets.h"
#include "model/kinds/kinds.h"
#include "wording/capacity.h"
#include "wording/notes.h"

#define ECH_TYPE_NOTES_CARD (ech_notes_card_get_type())
G_DECLARE_FINAL_TYPE(EchNotesCard, ech_notes_card, ECH, NOTES_CARD, GtkBox)

struct _EchNotesCard {
  GtkBox parent_instance;
  EchSession *session;
  EchDataNotes *shown;
  const EchKind *shown_kind;
  const char *shown_unused; /* the note on capacities, which follows the rules */
  GtkWidget *icon;
  GtkLabel *skipped, *doubts;
};

G_DEFINE_FINAL_TYPE(EchNotesCard, ech_notes_card, GTK_TYPE_BOX)

static void show_all(EchNotesCard *self) {
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(ECH_UI_PATH "data-notes-dialog.ui");
  g_autoptr(GPtrArray) notes = ech_list_notes(ech_session_get_problem(self->session));
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < notes->len; i++) {
    g_autofree char *line = ech_describe_note(notes->pdata[i]);
    g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
  }
  GtkTextView *view = GTK_TEXT_VIEW(gtk_builder_get_object(builder, "text"));
  gtk_text_buffer_set_text(gtk_text_view_get_buffer(view), text->str, -1);
  GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(builder, "dialog"));
  gtk_window_set_transient_for(dialog, GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
  gtk_window_present(dialog);
}

static void update(EchNotesCard *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  const char *unused = ech_explain_unused_capacities(problem);
  if (ech_problem_get_notes(problem) == self->shown && ech_kind_of(problem) == self->shown_kind &&
      unused == self->shown_unused)
    return;
  self->shown_unused = unused;
  g_clear_pointer(&self->shown, ech_data_notes_unref);
  self->shown = ech_data_notes_ref(ech_problem_get_notes(problem));
  self->shown_kind = ech_kind_of(problem);
  g_autofree char *skipped = ech_describe_skipped(problem);
  g_autoptr(GPtrArray) notes = ech_list_notes(problem);
  /* The list of all has the files' names, which would fill the card. */
  const char *doubts =
      skipped || notes->len == 0 ? NULL : ((const EchDataNote *)notes->pdata[0])->text;
  ech_show_text(self->skipped, skipped);
  ech_show_text(self->doubts, doubts);
  gtk_widget_set_css_classes(GTK_WIDGET(self),
                             (const char *[]){skipped ? "warning-card" : "note-card", NULL});
  gtk_widget_set_visible(self->icon, skipped != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self), skipped || doubts);
}

GtkWidget *ech_notes_card_new(EchSession *session) {
  EchNotesCard *self = g_object_new(ECH_TYPE_NOTES_CARD, NULL);
  self->session = g_object_ref(session);
  update(self);
  ech_follow(session, "changed", update, self);
  return GTK_WIDGET(self);
}

static void ech_notes_card_finalize(GObject *object) {
  EchNotesCard *self = ECH_NOTES_CARD(object);
  g_object_unref(self->session);
  ech_data_notes_unref(self->shown);
  G_OBJECT_CLASS(ech_notes_card_parent_class)->finalize(object);
}

static void ech_notes_card_class_init(EchNotesCardClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = ech_notes_card_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "data-notes.ui");
  gtk_widget_class_bind_template_child(widget_class, EchNotesCard, icon);
  gtk_widget_class_bind_template_child(widget_class, EchNotesCard, skipped);
  gtk_widget_class_bind_template_child(widget_class, EchNotesCard, doubts);
  gtk_widget_class_bind_template_callback(widget_class, show_all);
}

static void ech_notes_card_init(EchNotesCard *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
