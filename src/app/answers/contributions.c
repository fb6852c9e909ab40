/* What does each site earn? */
#include "app/answers/figure-table.h"
#include "app/answers/widgets.h"
#include "app/window/kinds.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  EchPageView base;
  GtkWidget *explanation;
  EchFigureTable *table;
} View;

typedef struct {
  EchContribution *contributions;
} Result;

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->explanation = ech_text_new("", "note");
  view->table =
      ech_figure_table_new(view->base.session, _("What each site earns"), "nltnnnnt",
                           (const char *[]){N_("Order"), NULL, N_("Site"), N_("Gain"), N_("Serves"),
                                            N_("Load"), N_("If closed"), N_("Depends on")});
  ech_figure_table_sort(view->table, 0, GTK_SORT_ASCENDING);
  ech_page_connect(view, view->table, "chosen", G_CALLBACK(ech_select_facility));
  gtk_box_append(content, view->explanation);
  gtk_box_append(content, GTK_WIDGET(view->table));
}

static void compute(const EchAnswer *answer, GError **error) {
  ((Result *)answer->result)->contributions =
      ech_contributions_compute(answer->problem, answer->plan);
}

static void add_figure(EchFigureTable *table, double figure) {
  ech_figure_table_add_number(
      table, figure, fabs(figure) < 1e7 ? ech_format_amount(figure) : ech_format_compact(figure));
}

static void show(gpointer data) {
  View *view = data;
  const EchAnswer *answer = view->base.answer;
  gtk_label_set_text(GTK_LABEL(view->explanation),
                     _(ech_kind_get_look(ech_problem_get_kind(answer->problem))->build_order));
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(answer->plan, &count);
  for (guint i = 0; i < count; i++) {
    const EchContribution *contribution = &((Result *)answer->result)->contributions[i];
    ech_figure_table_add_number(
        view->table, contribution->order ? (double)contribution->order : INFINITY,
        contribution->order ? ech_format_amount(contribution->order) : g_strdup(_("Existing")));
    ech_figure_table_add_level(view->table, answer->problem, facilities[i].level);
    ech_figure_table_add_text(view->table, ech_place_get_label(ech_answer_get_site(answer, i)));
    add_figure(view->table, contribution->order ? contribution->gain : NAN);
    add_figure(view->table, contribution->served);
    ech_figure_table_add_number(view->table, contribution->load,
                                ech_format_share(contribution->load));
    add_figure(view->table, contribution->loss);
    ech_figure_table_add_text(
        view->table, contribution->parent < 0
                         ? ""
                         : ech_place_get_label(ech_answer_get_site(answer, contribution->parent)));
  }
  ech_figure_table_show(view->table);
}

static void clear_result(gpointer result) { g_free(((Result *)result)->contributions); }

const EchQuestion ech_contributions_question = {
    N_("Each Site"), N_("What does each site earn?"),
    sizeof(View),    sizeof(Result),
    .build = build,  .compute = compute,
    .show = show,    .clear_result = clear_result,
};
