/* What does each site earn? */
#include "analysis/loads.h"
#include "analysis/studies.h"
#include "app/answers/figure-table.h"
#include "app/answers/widgets.h"
#include "app/widgets/widgets.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { SERVES_COLUMN = 4, LOAD_COLUMN, ROOM_COLUMN };

typedef struct {
  EchPageView base;
  GtkWidget *room, *explanation;
  EchFigureTable *table;
} View;

typedef struct {
  EchContribution *contributions;
  EchResult *result;
  double *room_gains; /* NULL without capacities */
  char *room;
} Result;

static void build(gpointer data, GtkBox *content) {
  View *view = data;
  view->explanation = ech_text_new("", "note");
  view->table = ech_figure_table_new(view->base.session, _("What each site earns"), "nltnnnnnt",
                                     (const char *[]){N_("Order"), NULL, N_("Site"), N_("Gain"),
                                                      N_("Serves"), N_("Load"), N_("More room"),
                                                      N_("If closed"), N_("Depends on")});
  ech_figure_table_sort(view->table, 0, GTK_SORT_ASCENDING);
  ech_page_connect(view, view->table, "chosen", G_CALLBACK(ech_select_facility));
  view->room = ech_text_new("", NULL);
  gtk_widget_hide(view->room);
  gtk_box_append(content, view->room);
  gtk_box_append(content, view->explanation);
  gtk_box_append(content, GTK_WIDGET(view->table));
}

static void compute(const EchAnswer *answer, GError **error) {
  Result *found = answer->result;
  found->result = ech_result_find(answer->problem, answer->plan);
  if (found->result->flows && !ech_flows_appraise_ahead(found->result, answer->cancellable, error))
    return;
  found->contributions = ech_contributions_compute(answer->problem, answer->plan);
  if (!found->result->flows)
    return;
  found->room_gains = ech_find_room_gains(found->result);
  found->room = ech_describe_room(found->result, found->room_gains, answer->miles);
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

/* With capacities, a load is against the site's own. */
static void add_load(EchFigureTable *table, const EchAnswer *answer, guint facility) {
  const Result *found = answer->result;
  const EchFacilityResult *own = &found->result->facilities[facility];
  double load = found->contributions[facility].load;
  if (found->room_gains)
    ech_figure_table_add_number(table, own->fullness, ech_format_fullness(own));
  else
    ech_figure_table_add_number(table, load, ech_format_share(load));
  add_change(table, answer, found->room_gains ? found->room_gains[facility] : NAN);
}

static void show(gpointer data) {
  View *view = data;
  const EchAnswer *answer = view->base.answer;
  const char *room = ((Result *)answer->result)->room;
  ech_show_text(GTK_LABEL(view->room), room);
  ech_text_take(view->explanation,
                g_strjoin(" ", ech_explain_contributions(answer->problem),
                          room ? NULL : _("Load is against the average of its level."), NULL));
  ech_figure_table_set_title(view->table, LOAD_COLUMN,
                             room ? C_("of a capacity", "Used") : _("Load"));
  ech_figure_table_show_column(view->table, SERVES_COLUMN, room == NULL);
  ech_figure_table_show_column(view->table, ROOM_COLUMN, room != NULL);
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
    if (ech_weighs_in_shares(answer->problem))
      ech_figure_table_add_number(view->table, contribution->served,
                                  ech_format_share(contribution->served));
    else
      add_figure(view->table, contribution->served);
    add_load(view->table, answer, i);
    add_change(view->table, answer, contribution->loss);
    ech_figure_table_add_text(view->table,
                              contribution->parent < 0 ? "" : labels[contribution->parent]);
  }
  ech_figure_table_show(view->table);
}

static void clear_result(gpointer data) {
  Result *found = data;
  g_free(found->contributions);
  g_clear_pointer(&found->result, ech_result_unref);
  g_free(found->room_gains);
  g_free(found->room);
}

const EchQuestion ech_contributions_question = {
    N_("Each Site"), N_("What does each site earn?"),
    sizeof(View),    sizeof(Result),
    .build = build,  .compute = compute,
    .show = show,    .clear_result = clear_result,
};
