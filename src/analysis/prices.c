#include "analysis/prices.h"

#include "analysis/studies.h"
#include "analysis/variants.h"
#include "model/limits.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>

#define BUDGET_RISE 0.1
/* Sums in another order differ in their last bits, which is no price. */
#define NOISE 1e-9
/* Each takes a solve. */
#define MOST_MOVES_SPARED 5

/* Without a budget the maxima become counts, which must fit the sites. */
static gboolean settle_counts(EchProblem *problem) {
  const EchStudy *study = ech_study_of(problem);
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    int most = study->get_count(problem, level);
    guint room = ech_count_room_on_level(problem, level);
    if (most == ECH_ANY_COUNT)
      return FALSE;
    study->set_count(problem, level, MIN((guint)most, room));
  }
  return TRUE;
}

static EchProblem *lift_limit(const EchProblem *problem, EchPrice *price) {
  g_autoptr(EchProblem) lifted = ech_problem_copy(problem);
  ech_problem_reset_rule(lifted, price->rule);
  if (price->rule != ECH_RULE_BUDGET || settle_counts(lifted))
    return g_steal_pointer(&lifted);
  EchProblem *richer = ech_problem_copy(problem);
  double budget = ech_problem_get_rule(problem, ECH_RULE_BUDGET, 0);
  price->extra_budget = fmax(BUDGET_RISE * budget, ech_find_least_price(problem));
  ech_problem_set_rule(richer, ECH_RULE_BUDGET, 0,
                       fmin(budget + price->extra_budget, ech_rule_get(ECH_RULE_BUDGET)->max));
  return richer;
}

static double bound_of(const EchPlan *plan) {
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  return outcome->optimal ? outcome->objective : outcome->bound;
}

/* By how much one objective beats another, or `unknown` when either is NAN. */
static double measure_lead(const EchProblem *problem, double one, double other, double unknown) {
  double lead = ech_problem_maximises(problem) ? one - other : other - one;
  if (isnan(lead))
    return unknown;
  return lead > NOISE * fmin(fabs(one), fabs(other)) ? lead : 0;
}

static void compare(const EchProblem *problem, const EchPlan *limited, const EchPlan *lifted,
                    EchPrice *price) {
  double with = ech_plan_get_objective(limited), without = ech_plan_get_objective(lifted);
  /* A better plan that happens to keep the limit shows a weak search, and no price. */
  if (ech_objective_beats(problem, without, with) && ech_plan_check(lifted, problem, NULL))
    with = without;
  price->price = measure_lead(problem, without, with, 0);
  price->least = fmin(measure_lead(problem, without, bound_of(limited), 0), price->price);
  price->most = fmax(measure_lead(problem, bound_of(lifted), with, INFINITY), price->price);
}

/* A move is a closure and a new facility. Under a budget the solver decides how many are built. */
static guint count_moves(const EchProblem *problem, guint level) {
  int built = ech_study_of(problem)->get_count(problem, level);
  if (built <= 0 || ech_rule_is_in_force(problem, ECH_RULE_BUDGET))
    return 0;
  return (guint)fmin(built, ech_problem_get_limit(problem, ECH_RULE_CLOSE, level));
}

static EchProblem *spare_moves(const EchProblem *problem, guint level, guint count) {
  const EchStudy *study = ech_study_of(problem);
  EchProblem *calmer = ech_problem_copy(problem);
  study->set_count(calmer, level, (guint)study->get_count(problem, level) - count);
  ech_problem_set_rule(calmer, ECH_RULE_CLOSE, level,
                       ech_problem_get_limit(problem, ECH_RULE_CLOSE, level) - count);
  return calmer;
}

/* Exactly so many close, so the rules can force a move that does harm, or no good. */
static void try_fewer_moves(const EchProblem *problem, const EchPlan *plan,
                            const EchSolveOptions *options, EchSolveContext context,
                            EchPrice *price) {
  double own = ech_plan_get_objective(plan), best = own;
  context.warm_start = NULL;
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    for (guint count = 1; count <= MIN(count_moves(problem, level), MOST_MOVES_SPARED) &&
                          !g_cancellable_is_cancelled(context.cancellable);
         count++) {
      g_autoptr(EchProblem) calmer = spare_moves(problem, level, count);
      g_autoptr(EchPlan) found = ech_solve_variant(calmer, options, &context, NULL);
      if (!found || measure_lead(problem, best, ech_plan_get_objective(found), 1) > 0)
        continue;
      best = ech_plan_get_objective(found);
      price->spare_moves = count;
      price->spare_level = level;
      price->spare_gain = measure_lead(problem, best, own, 0);
    }
}

GArray *ech_prices_solve(const EchProblem *problem, const EchPlan *plan,
                         const EchSolveOptions *options, gboolean quick, GCancellable *cancellable,
                         GError **error) {
  g_autoptr(GArray) prices = g_array_new(FALSE, FALSE, sizeof(EchPrice));
  if (!ech_problem_has_limits(problem))
    return g_steal_pointer(&prices);
  EchSolveContext context = {plan, quick, .cancellable = cancellable};
  /* Only a solver's own plan has a bound. */
  g_autoptr(EchPlan) limited = plan && !isnan(bound_of(plan))
                                   ? ech_plan_ref(plan)
                                   : ech_solve_variant(problem, options, &context, error);
  if (!limited)
    return NULL;
  for (EchRuleId rule = 0; rule < ECH_N_RULES; rule++) {
    if (!ech_problem_is_limited_by(problem, rule))
      continue;
    EchPrice price = {rule, NAN, 0, INFINITY};
    g_autoptr(EchProblem) lifted = lift_limit(problem, &price);
    g_autoptr(EchPlan) start = ech_plan_carry_over(limited, problem, lifted);
    context.warm_start = start;
    g_autoptr(EchPlan) best = ech_solve_variant(lifted, options, &context, NULL);
    if (rule == ECH_RULE_CLOSE)
      try_fewer_moves(problem, limited, options, context, &price);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
      return NULL;
    if (best)
      compare(problem, limited, best, &price);
    g_array_append_val(prices, price);
  }
  return g_steal_pointer(&prices);
}

static pthread_mutex_t kept_lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
  guint64 problem; /* its revision */
  EchPlan *plan;
  GArray *prices;
} kept;

static GArray *find_kept(const EchProblem *problem, const EchPlan *plan) {
  pthread_mutex_lock(&kept_lock);
  gboolean holds = kept.prices && kept.problem == ech_problem_get_revision(problem) &&
                   ech_plan_equal(kept.plan, plan);
  GArray *prices = holds ? g_array_ref(kept.prices) : NULL;
  pthread_mutex_unlock(&kept_lock);
  return prices;
}

void ech_prices_keep(const EchProject *project, GArray *prices) {
  const EchPlan *plan = ech_project_get_plan(project);
  pthread_mutex_lock(&kept_lock);
  g_autoptr(EchPlan) old_plan = kept.plan;
  g_autoptr(GArray) old_prices = kept.prices;
  kept.problem = ech_problem_get_revision(ech_project_get_problem(project));
  kept.plan = plan ? ech_plan_ref(plan) : NULL;
  kept.prices = g_array_ref(prices);
  pthread_mutex_unlock(&kept_lock);
}

GArray *ech_prices_find(const EchProject *project, GCancellable *cancellable, GError **error) {
  const EchProblem *problem = ech_project_get_problem(project);
  GArray *prices = find_kept(problem, ech_project_get_plan(project));
  if (prices)
    return prices;
  EchSolveOptions options = ech_options_for_variants(ech_project_get_options(project));
  prices =
      ech_prices_solve(problem, ech_project_get_plan(project), &options, TRUE, cancellable, error);
  if (prices && prices->len > 0)
    ech_prices_keep(project, prices);
  return prices;
}

const EchPrice *ech_prices_get(const GArray *prices, EchRuleId rule) {
  for (guint i = 0; prices && i < prices->len; i++)
    if (g_array_index(prices, EchPrice, i).rule == rule)
      return &g_array_index(prices, EchPrice, i);
  return NULL;
}

static char *describe_amount(const EchProblem *problem, double amount, gboolean miles) {
  EchMeasure measure = ech_goal_of(problem)->measure;
  if (measure == ECH_MEASURE_PEOPLE)
    return ech_describe_people(problem, amount);
  g_autofree char *distance = ech_format_objective_change(problem, amount, miles);
  return g_strdup_printf(measure == ECH_MEASURE_TRIPS ? _("%s on the mean trip")
                                                      : _("%s on the promised reach"),
                         distance);
}

static char *state_price(const EchProblem *problem, const EchPrice *price, gboolean miles) {
  typedef const char *Sentences[4];
  static const Sentences of_limits[ECH_N_RULES] = {
      [ECH_RULE_BUDGET] = {N_("The budget costs %s."), N_("The budget costs about %s."),
                           N_("The budget costs nothing."),
                           N_("The budget costs nothing, as far as was found.")},
      [ECH_RULE_CLOSE] = {N_("The closures cost %s."), N_("The closures cost about %s."),
                          N_("The closures cost nothing."),
                          N_("The closures cost nothing, as far as was found.")},
      [ECH_RULE_MIN_PEOPLE] = {N_("The least town size costs %s."),
                               N_("The least town size costs about %s."),
                               N_("The least town size costs nothing."),
                               N_("The least town size costs nothing, as far as was found.")},
      [ECH_RULE_ZONE_FLOOR] = {N_("The zone floor costs %s."), N_("The zone floor costs about %s."),
                               N_("The zone floor costs nothing."),
                               N_("The zone floor costs nothing, as far as was found.")},
      [ECH_RULE_MIN_COVER] = {N_("The least cover costs %s."),
                              N_("The least cover costs about %s."),
                              N_("The least cover costs nothing."),
                              N_("The least cover costs nothing, as far as was found.")},
  };
  static const Sentences of_others = {N_("It costs %s."), N_("It costs about %s."),
                                      N_("It costs nothing."),
                                      N_("It costs nothing, as far as was found.")};
  static const Sentences of_raise = {
      N_("Raising the budget by %s would gain %s."),
      N_("Raising the budget by %s would gain about %s."),
      N_("Raising the budget by %s would gain nothing."),
      N_("Raising the budget by %s would gain nothing, as far as was found.")};
  guint form = 2 * !(price->price > 0) + !ech_price_is_proved(price);
  g_autofree char *amount = describe_amount(problem, price->price, miles);
  g_autofree char *extra = ech_format_amount(price->extra_budget);
  if (price->extra_budget > 0)
    return g_strdup_printf(_(of_raise[form]), extra, amount);
  return g_strdup_printf(_((of_limits[price->rule][0] ? of_limits[price->rule] : of_others)[form]),
                         amount);
}

/* NULL when it would add nothing. */
static char *state_proof(const EchProblem *problem, const EchPrice *price, gboolean miles) {
  if (ech_price_is_proved(price))
    return NULL;
  if (isinf(price->most))
    return g_strdup(_("This is not proved."));
  g_autofree char *least = ech_format_objective_change(problem, price->least, miles);
  g_autofree char *most = ech_format_objective_change(problem, price->most, miles);
  if (g_str_equal(least, most))
    return NULL;
  return price->least > 0 ? g_strdup_printf(_("Proved: between %s and %s."), least, most)
                          : g_strdup_printf(_("Proved: at most %s."), most);
}

static char *state_spare_moves(const EchProblem *problem, const EchPrice *price, gboolean miles) {
  guint count = price->spare_moves;
  g_autofree char *gain = describe_amount(problem, price->spare_gain, miles);
  g_autofree char *sentence =
      price->spare_gain > 0
          ? g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u move fewer would gain %s.",
                                        "%u moves fewer would gain %s.", count),
                            count, gain)
          : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u move fewer would do as well.",
                                        "%u moves fewer would do as well.", count),
                            count);
  if (ech_problem_get_n_levels(problem) == 1)
    return g_steal_pointer(&sentence);
  return g_strjoin(": ", ech_problem_get_level_name(problem, price->spare_level), sentence, NULL);
}

static char *state_price_and_proof(const EchProblem *problem, const EchPrice *price,
                                   gboolean miles) {
  if (isnan(price->price))
    return g_strdup(_("Its price could not be found."));
  g_autofree char *sentence = state_price(problem, price, miles);
  g_autofree char *proof = state_proof(problem, price, miles);
  return g_strjoin(" ", sentence, proof, NULL);
}

char *ech_describe_price(const EchProblem *problem, const EchPrice *price, gboolean miles) {
  g_autofree char *sentences = state_price_and_proof(problem, price, miles);
  g_autofree char *moves = price->spare_moves > 0 ? state_spare_moves(problem, price, miles) : NULL;
  return g_strjoin(" ", sentences, moves, NULL);
}

char *ech_describe_priced_limit(const EchProblem *problem, EchRuleId rule, const GArray *prices,
                                gboolean miles) {
  const EchPrice *price = ech_prices_get(prices, rule);
  g_autofree char *limit = ech_describe_limit(problem, rule, miles);
  g_autofree char *sentence = price ? ech_describe_price(problem, price, miles) : NULL;
  return g_strjoin(" ", limit, sentence, NULL);
}
