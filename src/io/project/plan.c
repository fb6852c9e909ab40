/* A plan in a project file. */
#include "io/project/format.h"
#include "model/plan-private.h"
#include "model/rules.h"

#include <math.h>

/* As GVariant lays out (uuuud). */
typedef struct {
  guint32 from, role, to, advanced;
  double amount;
} StoredFlow;

static void write_facilities(GVariantBuilder *record, const EchPlan *plan) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  ech_record_put(
      record, "facilities", "*",
      g_variant_new_fixed_array(G_VARIANT_TYPE("(uu)"), facilities, count, sizeof *facilities));
  guint32 *units = g_new(guint32, count);
  for (guint i = 0; i < count; i++)
    units[i] = ech_plan_get_units(plan, i);
  ech_record_put_array(record, "units", "au", units, count * sizeof *units);

  const EchFlow *flows = ech_plan_get_assignment(plan, &count);
  StoredFlow *stored = g_new(StoredFlow, count);
  for (guint i = 0; i < count; i++)
    stored[i] =
        (StoredFlow){flows[i].from, flows[i].role, flows[i].to, flows[i].advanced, flows[i].amount};
  ech_record_put_array(record, "assignment", "a(uuuud)", stored, count * sizeof *stored);
}

void ech_write_plan(GVariantBuilder *record, const EchPlan *plan) {
  write_facilities(record, plan);
  GVariantBuilder workers = ECH_RECORD_INIT;
  ech_write_workers(&workers, plan);
  ech_record_put(record, "workers", ECH_RECORD_TYPE, &workers);
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  ech_record_put(record, "objective", "d", outcome->objective);
  ech_record_put(record, "bound", "d", outcome->bound);
  ech_record_put(record, "optimal", "b", outcome->optimal);
  ech_record_put(record, "by-hand", "b", outcome->by_hand);
  ech_record_put(record, "algorithm", "t", (guint64)outcome->algorithm);
  ech_record_put(record, "seed", "t", outcome->seed);
  ech_record_put(record, "seconds", "d", outcome->seconds);
  ech_record_put(record, "seconds-to-best", "d", outcome->seconds_to_best);
  ech_record_put(record, "generations", "t", outcome->generations);
  ech_record_put(record, "evaluations", "t", outcome->evaluations);
  ech_record_put(record, "cache-hits", "t", outcome->cache_hits);
}

static guint count_places(const EchProblem *problem, EchRole role) {
  return ech_places_get_count(ech_problem_get_places(problem, role));
}

static void read_facilities(EchRecord *record, EchPlan *plan, const EchProblem *problem) {
  gsize count, n_units;
  const EchFacility *open =
      ech_record_get_array(record, "facilities", "a(uu)", sizeof *open, &count);
  const guint32 *units = ech_record_get_array(record, "units", "au", sizeof *units, &n_units);
  for (gsize i = 0; i < count && ech_record_expect(record, !units || n_units == count); i++) {
    guint held = units ? units[i] : 1;
    if (ech_record_expect(record, open[i].site < count_places(problem, ECH_ROLE_SITES) &&
                                      open[i].level >= 1 &&
                                      open[i].level <= ech_problem_get_n_levels(problem) &&
                                      (i == 0 || open[i].site >= open[i - 1].site) &&
                                      ech_rule_accepts(ECH_RULE_PER_SITE, held)))
      ech_plan_set_units(plan, open[i].site, open[i].level, held);
  }
}

static void read_assignment(EchRecord *record, EchPlan *plan, const EchProblem *problem) {
  gsize count;
  const StoredFlow *stored =
      ech_record_get_array(record, "assignment", "a(uuuud)", sizeof *stored, &count);
  guint receivers[] = {
      [ECH_ROLE_DEMAND] = count_places(problem, ECH_ROLE_DEMAND), [ECH_ROLE_SITES] = 0};
  const EchFacility *open = ech_plan_get_facilities(plan, &receivers[ECH_ROLE_SITES]);
  g_autofree EchFlow *flows = g_new(EchFlow, count);
  for (gsize i = 0; i < count; i++) {
    const StoredFlow *flow = &stored[i];
    /* Goods go down the levels, so no chain of suppliers is a circle. */
    if (!ech_record_expect(
            record,
            flow->from < receivers[ECH_ROLE_SITES] && flow->role <= ECH_ROLE_SITES &&
                flow->to < receivers[flow->role] && ech_is_amount(flow->amount) &&
                (flow->role == ECH_ROLE_DEMAND || open[flow->from].level < open[flow->to].level)))
      return;
    flows[i] = (EchFlow){flow->from, flow->role, flow->to, flow->advanced != 0, flow->amount};
  }
  ech_plan_set_assignment(plan, flows, count);
}

EchPlan *ech_read_plan(EchRecord *record, const EchProblem *problem) {
  EchPlan *plan = ech_plan_new();
  read_facilities(record, plan, problem);
  read_assignment(record, plan, problem);
  g_auto(EchRecord) workers = ech_record_get_record(record, "workers");
  ech_read_workers(&workers, plan, ech_problem_get_workforce(problem));
  EchOutcome outcome = {
      ech_record_get_number(record, "objective", NAN),
      ech_record_get_number(record, "bound", NAN),
      ech_record_get_flag(record, "optimal"),
      ech_record_get_flag(record, "by-hand"),
      ech_record_get_whole(record, "algorithm", ECH_N_ALGORITHMS - 1, 0),
      ech_record_get_whole(record, "seed", G_MAXUINT64, 0),
      ech_record_get_number(record, "seconds", 0),
      ech_record_get_number(record, "seconds-to-best", 0),
      ech_record_get_whole(record, "generations", G_MAXUINT64, 0),
      ech_record_get_whole(record, "evaluations", G_MAXUINT64, 0),
      ech_record_get_whole(record, "cache-hits", G_MAXUINT64, 0),
  };
  ech_plan_set_outcome(plan, &outcome);
  return plan;
}
