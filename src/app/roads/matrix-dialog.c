#include "app/roads/matrix-dialog.h"

#include "app/background.h"
#include "app/resources.h"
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
  AdwComboRow *rows[MATRIX_N_FIELDS], *unit_row;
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

/* Only a table with a row for each pair has columns to choose between. */
static gboolean has_choice(const MatrixLayout *layout) {
  return !layout->wide && g_strv_length(layout->headers) >= MATRIX_N_FIELDS;
}

static void on_choice(Question *question) {
  guint from = get_choice(question, MATRIX_FROM), to = get_choice(question, MATRIX_TO);
  guint cost = get_choice(question, MATRIX_COST);
  adw_message_dialog_set_response_enabled(ADW_MESSAGE_DIALOG(question->dialog), "use",
                                          from != to && from != cost && to != cost);
}

/* The first choice is no unit. */
static void show_unit(Question *question, const MatrixUnit *unit) {
  adw_combo_row_set_selected(question->unit_row, unit ? unit - ech_matrix_units + 1 : 0);
}

static void on_cost_column(Question *question) {
  show_unit(question,
            ech_matrix_find_unit(question->layout->headers[get_choice(question, MATRIX_COST)]));
}

static void on_use(Question *question) {
  g_autoptr(GString) columns = g_string_new(NULL);
  if (has_choice(question->layout))
    g_string_printf(columns, "from=%u,to=%u,cost=%u", get_choice(question, MATRIX_FROM) + 1,
                    get_choice(question, MATRIX_TO) + 1, get_choice(question, MATRIX_COST) + 1);
  guint unit = adw_combo_row_get_selected(question->unit_row);
  if (unit > 0)
    g_string_append_printf(columns, "%sunit=%s", columns->len ? "," : "",
                           ech_matrix_units[unit - 1].symbol);
  ech_cost_updater_use_matrix(ech_cost_updater_get(question->session), question->path,
                              columns->str);
}

static void offer_columns(Question *question, GtkStringList *names) {
  const MatrixLayout *layout = question->layout;
  for (guint i = 0; layout->headers[i]; i++)
    gtk_string_list_take(names, *layout->headers[i] ? g_strdup(layout->headers[i])
                                                    : g_strdup_printf(_("Column %u"), i + 1));
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++) {
    adw_combo_row_set_selected(question->rows[field],
                               layout->columns[field] < 0 ? (int)field : layout->columns[field]);
    g_signal_connect_swapped(question->rows[field], "notify::selected", G_CALLBACK(on_choice),
                             question);
  }
  g_signal_connect_swapped(question->rows[MATRIX_COST], "notify::selected",
                           G_CALLBACK(on_cost_column), question);
  on_choice(question);
}

static void stop_listening(Question *question) {
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++)
    g_signal_handlers_disconnect_by_data(question->rows[field], question);
}

static void ask(GtkWindow *window, Question *question) {
  static const char *const row_names[] = {"from_row", "to_row", "cost_row"};
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(ECH_UI_PATH "matrix-dialog.ui");
  question->dialog = GTK_WIDGET(gtk_builder_get_object(builder, "dialog"));
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(question->dialog);
  gtk_window_set_transient_for(GTK_WINDOW(dialog), window);
  for (MatrixField field = 0; field < MATRIX_N_FIELDS; field++) {
    question->rows[field] = ADW_COMBO_ROW(gtk_builder_get_object(builder, row_names[field]));
    gtk_widget_set_visible(GTK_WIDGET(question->rows[field]), has_choice(question->layout));
  }
  question->unit_row = ADW_COMBO_ROW(gtk_builder_get_object(builder, "cost_unit_row"));
  for (const MatrixUnit *unit = ech_matrix_units; unit->symbol; unit++)
    gtk_string_list_append(GTK_STRING_LIST(gtk_builder_get_object(builder, "units")),
                           _(unit->name));
  show_unit(question, question->layout->unit);

  g_autofree char *name = g_filename_display_basename(question->path);
  if (has_choice(question->layout)) {
    adw_message_dialog_format_body(
        dialog, _("Each row of %s should join a site to a demand point, by their ids or names."),
        name);
    offer_columns(question, GTK_STRING_LIST(gtk_builder_get_object(builder, "columns")));
  } else {
    adw_message_dialog_set_heading(dialog, _("Choose the Unit"));
    adw_message_dialog_format_body(
        dialog, _("The costs in %s will be turned into minutes or kilometres."), name);
  }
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

/* A table that states no unit may be called "minutes.csv". NULL leaves the reader to judge. */
static char *take_unit_from_name(const Question *question) {
  const MatrixLayout *layout = question->layout;
  g_autofree char *name = g_filename_display_basename(question->path);
  const MatrixUnit *unit = ech_matrix_find_unit(name);
  gboolean is_unstated = layout && !layout->unit && layout->measure == ECH_UNIT_PLAIN;
  return is_unstated && unit ? g_strconcat("unit=", unit->symbol, NULL) : NULL;
}

static void on_profiled(gpointer window, gpointer data, const GError *error) {
  Question *question = data;
  const MatrixLayout *layout = question->layout;
  g_autofree char *unit = take_unit_from_name(question);
  if (error)
    ech_session_notify(question->session, error->message);
  else if (layout &&
           (question->always_ask ||
            (has_choice(layout) && (layout->in_doubt || !ech_matrix_layout_is_complete(layout)))))
    ask(window, question);
  else
    ech_cost_updater_use_matrix(ech_cost_updater_get(question->session), question->path, unit);
}

void ech_matrix_dialog_run(GtkWindow *window, EchSession *session, const char *path,
                           gboolean always_ask) {
  static const EchBackgroundWork work = {profile, on_profiled, release_question};
  Question *question = g_atomic_rc_box_new0(Question);
  *question = (Question){g_object_ref(session), ech_problem_ref(ech_session_get_problem(session)),
                         g_strdup(path), always_ask};
  ech_background_run(&work, window, NULL, question);
}
