#include "app/panels/kinds.h"

#include "app/panels/rule-groups.h"
#include "app/panels/summary-parts.h"
#include "app/rules/coverage-rules.h"

#include <glib/gi18n-lib.h>

static const EchKindLook coverage = {
    .icon = "find-location-symbolic",
    .view = "map",
    .has_tables = TRUE,

    .add_rules = ech_add_coverage_rules,
    .summarise = ech_summarise_coverage,
    .build_order = N_("Build in this order to cover the most soonest. Gain counts those newly "
                      "covered at that step, and “If closed” those who lose cover if the site "
                      "alone closes. Load is against the average of its level."),
};

static const EchKindLook supply = {
    .icon = "send-to-symbolic",
    .view = "map",
    .has_tables = TRUE,
    .purpose = N_("Supply every client at the least cost."),
    .add_rules = ech_add_supply_rules,
    .summarise = ech_summarise_supply,
    .build_order = N_("Build in this order to save the most soonest. Gain is the cost saved at "
                      "that step, and “If closed” the cost added if the site alone closes. Load is "
                      "against the average of its level."),
};

static const EchKindLook workforce = {
    .icon = "system-users-symbolic",
    .view = "week",
    .purpose = N_("Fill every job at the least cost."),
    .add_rules = ech_add_workforce_rules,
    .summarise = ech_summarise_workforce,
};

const EchKindLook *ech_kind_get_look(EchProblemKind kind) {
  static const EchKindLook *const looks[ECH_N_PROBLEM_KINDS] = {
      [ECH_PROBLEM_COVERAGE] = &coverage,
      [ECH_PROBLEM_SUPPLY] = &supply,
      [ECH_PROBLEM_WORKFORCE] = &workforce,
  };
  return looks[kind];
}
