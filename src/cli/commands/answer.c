/* The answer command: the questions that a planner is asked about a plan. */
#include "cli/commands/questions.h"
#include "cli/figures.h"
#include "cli/flags/exports.h"
#include "cli/flags/solving.h"
#include "wording/notes.h"

static const Question *const questions[] = {
    &curve_question, &budget_question,   &fewest_question, &trade_off_question, &prices_question,
    &sites_question, &left_out_question, &staff_question,  &compare_question};

static void declare(Arguments *arguments) {
  static const Flag flags[] = {
      {"level", 0, "N", N_("curve, fewest: the level whose count varies")},
      {"range", 0, "FIRST:LAST[:STEP]", N_("curve, budget: the counts or budgets to try")},
      {"within", 0, "D", N_("fewest: the mean trip or the promise to reach, in place of --share")},
      {"site", 0, "ID", N_("staff: make the roster of this site the plan to show and export")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  declare_export_flags(arguments);
  declare_project_flags(arguments);
}

static const Question *find_question(const char *name, GError **error) {
  for (guint i = 0; i < G_N_ELEMENTS(questions); i++)
    if (g_strcmp0(name, questions[i]->name) == 0)
      return questions[i];
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, _("name a question: %s"), answer_command.usage);
  return NULL;
}

/* An answer that shows a whole result has said this already. */
static void report_notes(const Question *question, const Asking *asking) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  if (question == &fewest_question || asking->site)
    return;
  g_autofree char *skipped = ech_describe_skipped(problem);
  if (asking->json)
    put_notes(asking->json, problem);
  else if (skipped)
    print_paragraph(skipped);
}

static gboolean run(const Invocation *call, GError **error) {
  Arguments *arguments = call->arguments;
  const Question *question = find_question(arguments_word(arguments, 0), error);
  g_auto(Loaded) loaded = {0};
  if (!question || !load_project(call, arguments_word(arguments, 1), &loaded, error))
    return FALSE;
  if (ech_problem_get_n_levels(ech_project_get_problem(loaded.project)) == 0)
    return ech_fail(error, ECH_ERROR_INPUT, _("these questions are for coverage and supply"));

  Asking asking = {.call = call,
                   .project = loaded.project,
                   .roads = loaded.roads,
                   .miles = arguments_has(arguments, "miles")};
  gboolean as_json = arguments_has(arguments, "json");
  Exports exports;
  if ((question->read_flags && !question->read_flags(&asking, error)) ||
      !read_exports(call, ech_project_get_problem(loaded.project), &exports, error))
    return FALSE;
  gboolean has_plan = ech_project_get_plan(loaded.project) && !ech_project_is_stale(loaded.project);
  if (question->needs_plan && !has_plan && !solve_project(call, loaded.project, TRUE, error))
    return FALSE;

  g_autoptr(Json) json = as_json ? json_new() : NULL;
  asking.json = json;
  if (!question->answer(&asking, error))
    return FALSE;
  report_notes(question, &asking);
  if (json)
    json_print(json);
  return write_exports(&exports, &loaded, error);
}

const Command answer_command = {
    "answer", "curve|budget|fewest|trade-off|prices|sites|left-out|staff|compare PROJECT",
    N_("Answer a question about a plan"), declare, run};
