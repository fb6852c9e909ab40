#include "app/roads/matrix-dialog.h"

#include "app/background.h"
#include "app/roads/cost-updater.h"
#include "io/matrix/matrix.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

typedef struct {
  EchSession *session;
  EchProblem *problem;
  char *path;
  gboolean always_ask;
  MatrixLayout *layout;
  GtkWidget *dialog;
  AdwComboRow *rows[MATRIX_N_FIELDS];
} Question;

static void clear_question(gpointer data) {
  Question *question = data;
  g_object_unref(question->session);
  ech_problem_unref(question->problem);
  g_free(question->path);
  g_clear_pointer(&question->layout, ech_matrix_layout_free);
}

static void release_question(gpointer question) {
  g_atomic_rc_box_release_full(question, clear_question);
}

static guint get_choice(const Question *question, MatrixField field) {
  return adw_combo_row_get_selected(question->rows[field]);
}

static void on_choice(Question *question) {
  guint from = get_choice(question, MATRIX_FROM), to = get_choice(question, MATRIX_TO);
  guint cost = get_choice(question, MATRIX_COST);
  adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(question->dialog), "use",
                                          from != to && from != cost && to != cost);
}

static void on_use(Question *question) {
  g_autofree char *columns =
      g_strdup_printf("from=%u,to=%u,cost=%u", get_choice(question, MATRIX_FROM) + 1,
                      get_choice(question, MATRIX_TO) + 1, get_choice(question, MATRIX_COST) + 1);
  ech_cost_updater_use_matrix(ech_cost_updater_get(question->session), question->path, columns);
}

static GtkWidget *column_list_new(Question *question) {
  const char *titles[] = {_("From"), _("To"), _("Cost")};
  const MatrixLayout *layout = question->layout;
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (guint i = 0; layout->headers[i]; i++)
    gtk_string_list_take(names, *layout->headers[i] ? g_strdup(layout->headers[i])
                                                    : g_strdup_printf(_("Column %u"), i + 1));
  GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(list, "boxed-list");
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++) {
    AdwComboRow *row = question->rows[field] =
        g_object_new(ADW_TYPE_COMBO_ROW, "title", titles[field], "model", names, NULL);
    adw_combo_row_set_selected(row,
                               layout->columns[field] < 0 ? (int)field : layout->columns[field]);
    g_signal_connect_swapped(row, "notify::selected", G_CALLBACK(on_choice), question);
    gtk_list_box_append(GTK_LIST_BOX(list), GTK_WIDGET(row));
  }
  return list;
}

static void stop_listening(Question *question) {
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++)
    g_signal_handlers_disconnect_by_data(question->rows[field], question);
}

static void ask(GtkWindow *window, Question *question) {
  g_autofree char *name = g_filename_display_basename(question->path);
  question->dialog = adw_message_dialog_new(window, _("Choose the Columns"), NULL);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(question->dialog);
  adw_message_dialog_format_body(
      dialog, _("Each row of %s should join a site to a demand point, by their ids or names."),
      name);
  adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "use", _("_Use Table"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "use", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "use");
  adw_message_dialog_set_close_response(dialog, "cancel");
  adw_message_dialog_set_extra_child(dialog, column_list_new(question));
  on_choice(question);
  g_object_set_data_full(G_OBJECT(dialog), "question", g_atomic_rc_box_acquire(question),
                         release_question);
  g_signal_connect_swapped(dialog, "response::use", G_CALLBACK(on_use), question);
  g_signal_connect_swapped(dialog, "unrealize", G_CALLBACK(stop_listening), question);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void profile(gpointer data, GError **error) {
  Question *question = data;
  if (!ech_matrix_is_json(question->path))
    question->layout = ech_matrix_profile(question->path, question->problem, error);
}

static void on_profiled(gpointer window, gpointer data, const GError *error) {
  Question *question = data;
  const MatrixLayout *layout = question->layout;
  gboolean has_choice =
      layout && !layout->wide && g_strv_length(layout->headers) >= MATRIX_N_FIELDS;
  if (error)
    ech_session_notify(question->session, error->message);
  else if (has_choice &&
           (question->always_ask || layout->in_doubt || !ech_matrix_layout_is_complete(layout)))
    ask(window, question);
  else if (question->always_ask)
    ech_session_notify(question->session, _("This table has no columns to choose between."));
  else
    ech_cost_updater_use_matrix(ech_cost_updater_get(question->session), question->path, NULL);
}

void ech_matrix_dialog_run(GtkWindow *window, EchSession *session, const char *path,
                           gboolean always_ask) {
  static const EchBackgroundWork work = {profile, on_profiled, release_question};
  Question *question = g_atomic_rc_box_new0(Question);
  *question = (Question){g_object_ref(session), ech_problem_ref(ech_session_get_problem(session)),
                         g_strdup(path), always_ask};
  ech_background_run(&work, window, NULL, question);
}
