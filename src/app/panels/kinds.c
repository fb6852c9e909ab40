#include "app/panels/kinds.h"

#include "app/panels/rule-groups.h"
#include "app/panels/summary-parts.h"
#include "app/rules/coverage-rules.h"

#include <glib/gi18n-lib.h>

static const EchKindLook coverage = {
    .icon = "find-location-symbolic",

    .add_rules = ech_add_coverage_rules,
    .summarise = ech_summarise_coverage,
};

static const EchKindLook supply = {
    .icon = "send-to-symbolic",
    .purpose = N_("Supply every client at the least cost."),
    .add_rules = ech_add_supply_rules,
    .summarise = ech_summarise_supply,
};

static const EchKindLook workforce = {
    .icon = "system-users-symbolic",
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
