#include "app/panels/rule-groups.h"
#include "app/settings.h"
#include "app/widgets/fields.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>

#define MAX_WHOLE 1e12
#define MAX_SECONDS 86400
#define MAX_THREADS 256

/* The genetic algorithm's parameters follow these. */
enum { ALGORITHM, TIME_LIMIT, GENERATIONS, SEED, THREADS, FIRST_GA_PARAMETER };

static gsize ga_offset(guint option) {
  guint count = 0;
  return ech_ga_parameters(&count)[option - FIRST_GA_PARAMETER].offset;
}

static double get_option(const EchProject *project, guint option) {
  const EchSolveOptions *options = ech_project_get_options(project);
  const double general[FIRST_GA_PARAMETER] = {
      [ALGORITHM] = options->algorithm,
      [TIME_LIMIT] = options->time_limit,
      [GENERATIONS] = (double)options->generations,
      [SEED] = (double)options->seed,
      [THREADS] = options->threads,
  };
  return option < FIRST_GA_PARAMETER ? general[option]
                                     : G_STRUCT_MEMBER(double, &options->ga, ga_offset(option));
}

static void set_option(EchProject *project, guint option, double value) {
  EchSolveOptions options = *ech_project_get_options(project);
  if (option == ALGORITHM)
    options.algorithm = (EchAlgorithm)value;
  else if (option == TIME_LIMIT)
    options.time_limit = value;
  else if (option == GENERATIONS)
    options.generations = (guint64)value;
  else if (option == SEED)
    options.seed = (guint64)value;
  else if (option == THREADS)
    options.threads = (guint)value;
  else
    G_STRUCT_MEMBER(double, &options.ga, ga_offset(option)) = value;
  ech_project_set_options(project, &options);
}

static const EchBinding option_rule = {N_("Change the algorithm"), get_option, set_option};

static void add_number(AdwExpanderRow *expander, EchSession *session, guint option,
                       const char *title, EchRange range) {
  gboolean is_flag = range.whole && range.max == 1;
  GtkWidget *field = is_flag ? ech_switch_field_new(session, &option_rule, option, title)
                             : ech_number_field_new(session, &option_rule, option, title, range);
  adw_expander_row_add_row(expander, ech_field_row_new(title, field));
}

static void add_method(AdwExpanderRow *expander, EchSession *session) {
  const char *titles[ECH_N_ALGORITHMS + 1] = {
      [ECH_ALGORITHM_HYBRID] = _("Hybrid"),
      [ECH_ALGORITHM_CLASSIC] = _("Classic genetic"),
      [ECH_ALGORITHM_EXACT] = _("Exact"),
      [ECH_ALGORITHM_ENUMERATE] = _("Try every plan"),
  };
  GtkWidget *field = ech_choice_field_new(session, &option_rule, _("Method"), titles);
  adw_expander_row_add_row(expander, ech_field_row_new(_("Method"), field));
}

/* Most planners never open the expander, so its rows are made when they do. */
static void fill(AdwExpanderRow *expander, GParamSpec *property, EchSession *session) {
  g_signal_handlers_disconnect_by_func(expander, fill, session);
  add_method(expander, session);
  add_number(expander, session, TIME_LIMIT, _("Time limit in seconds"),
             (EchRange){0, MAX_SECONDS, 1, FALSE, _("None")});
  add_number(expander, session, GENERATIONS, _("Generations"),
             (EchRange){0, MAX_WHOLE, 10, TRUE, _("Auto")});
  add_number(expander, session, SEED, _("Seed"), (EchRange){0, MAX_WHOLE, 1, TRUE});
  add_number(expander, session, THREADS, _("Threads"),
             (EchRange){0, MAX_THREADS, 1, TRUE, _("All")});
  guint count = 0;
  const EchGaParameter *parameters = ech_ga_parameters(&count);
  for (guint i = 0; i < count; i++) {
    const EchGaParameter *each = &parameters[i];
    add_number(expander, session, FIRST_GA_PARAMETER + i, _(each->title),
               (EchRange){each->min, each->max, each->whole ? 1 : 0, each->whole});
  }
}

void ech_add_algorithm_rules(GtkBox *box, EchSession *session) {
  GtkListBox *list = ech_add_bare_rule_list(box, _("Solving"));
  gtk_widget_set_margin_top(GTK_WIDGET(list), 4);
  GtkWidget *follow = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
  ech_set_accessible_name(follow, _("Solve as I edit"));
  g_settings_bind(ech_settings(), ECH_SETTING_SOLVE_AS_I_EDIT, follow, "active",
                  G_SETTINGS_BIND_DEFAULT);
  gtk_list_box_append(list, ech_field_row_new(_("Solve as I edit"), follow));

  GtkWidget *expander = g_object_new(ADW_TYPE_EXPANDER_ROW, "title", _("Algorithm"), NULL);
  g_signal_connect_object(expander, "notify::expanded", G_CALLBACK(fill), session, 0);
  gtk_list_box_append(list, expander);
}
