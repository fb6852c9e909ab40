/* What does each site earn? */
#include "analysis/studies.h"
#include "app/answers/figure-table.h"
#include "app/answers/widgets.h"
#include "wording/describe.h"
#include "wording/labels.h"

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

static void add_change(EchFigureTable *table, const EchAnswer *answer, double change) {
  if (ech_problem_has_chains(answer->problem))
    add_figure(table, change);
  else
    ech_figure_table_add_number(
        table, change, ech_format_objective_change(answer->problem, change, answer->miles));
}

static void show(gpointer data) {
  View *view = data;
  const EchAnswer *answer = view->base.answer;
  ech_text_take(view->explanation, g_strjoin(" ", ech_explain_contributions(answer->problem),
                                             _("Load is against the average of its level."), NULL));
  g_auto(GStrv) labels = ech_label_facilities(answer->problem, answer->plan);
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(answer->plan, &count);
  for (guint i = 0; i < count; i++) {
    const EchContribution *contribution = &((Result *)answer->result)->contributions[i];
    ech_figure_table_add_number(
        view->table, contribution->order ? (double)contribution->order : INFINITY,
        contribution->order ? ech_format_amount(contribution->order) : g_strdup(_("Existing")));
    ech_figure_table_add_level(view->table, answer->problem, facilities[i].level);
    ech_figure_table_add_number(view->table, 0,
                                ech_label_units(labels[i], ech_plan_get_units(answer->plan, i)));
    add_change(view->table, answer, contribution->order ? contribution->gain : NAN);
    add_figure(view->table, contribution->served);
    ech_figure_table_add_number(view->table, contribution->load,
                                ech_format_share(contribution->load));
    add_change(view->table, answer, contribution->loss);
    ech_figure_table_add_text(view->table,
                              contribution->parent < 0 ? "" : labels[contribution->parent]);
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
