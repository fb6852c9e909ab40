#include "app/panels/kinds.h"

#include "app/panels/rule-groups.h"
#include "app/panels/summary-parts.h"

#include <glib/gi18n-lib.h>

static const EchKindLook coverage = {
    .icon = "find-location-symbolic",
    .view = "map",
    .has_tables = TRUE,
    .purpose = N_("Cover as much demand as possible."),
    .add_rules = ech_add_coverage_rules,
    .summarise = ech_summarise_coverage,
    .above = N_("Covers %s more than the solver’s plan"),
    .below = N_("Covers %s fewer than the solver’s plan"),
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
    .above = N_("Costs %s more than the solver’s plan"),
    .below = N_("Costs %s less than the solver’s plan"),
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
    .above = N_("Costs %s more than the solver’s plan"),
    .below = N_("Costs %s less than the solver’s plan"),
};

const EchKindLook *ech_kind_get_look(EchProblemKind kind) {
  static const EchKindLook *const looks[ECH_N_PROBLEM_KINDS] = {
      [ECH_PROBLEM_COVERAGE] = &coverage,
      [ECH_PROBLEM_SUPPLY] = &supply,
      [ECH_PROBLEM_WORKFORCE] = &workforce,
  };
  return looks[kind];
}
